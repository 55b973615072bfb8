"""A method of your own: a linear SVM on the logarithms of aligned covariances. See docs/methods.md."""
import json
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.svm import SVC

folder = Path(sys.argv[-1])
task = json.loads((folder / "task.json").read_text())


def load(*names: str) -> NDArray[np.float64]:
    return np.concatenate([np.load(folder / f"{name}.npy") for name in names])


def tangent(covariances: NDArray[np.float64]) -> NDArray[np.float64]:
    values, vectors = np.linalg.eigh(covariances)
    logarithms = np.log(np.where(values > 1e-10 * values[:, -1:], values, 1))  # zero where there is no signal
    return np.reshape((vectors * logarithms[:, None, :]) @ vectors.swapaxes(1, 2), (len(covariances), -1))


# The calibration trials are the new user's labelled ones; at a budget of 0 there are none.
model = SVC(kernel="linear", C=0.1, probability=True, random_state=task["seed"])
model.fit(tangent(load("source", "calibration")), load("source-labels", "calibration-labels"))
np.save(folder / "predictions.npy", model.predict_proba(tangent(load("test"))))
