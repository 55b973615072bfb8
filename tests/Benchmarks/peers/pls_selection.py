"""Prints the seconds that scikit-learn takes for one fold of cross-validating the number of PLS components.

Usage: pls_selection.py FOLDER LAGS COMPONENTS. The fold is fitted once, since a model holds all smaller ones.
"""

import sys
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.cross_decomposition import PLSRegression

Array = NDArray[np.float64]

FOLDS = 10
LINEAR = 4


def lagged(signals: Array, lags: int) -> Array:
    """Trials x time x signals to samples x features."""
    samples = signals.shape[1] - lags + 1
    return np.concatenate([signals[:, lag : lag + samples] for lag in range(lags)], axis=2).reshape(-1, lags * signals.shape[2])


def fold_curve(signals: Array, kinematics: Array, held_out: NDArray[np.bool_], lags: int, components: int) -> Array:
    """The mean correlation of the linear kinematics in the held-out trials, for each number of components."""
    targets = kinematics[~held_out].reshape(-1, kinematics.shape[2])
    truth = kinematics[held_out].reshape(-1, kinematics.shape[2])
    pls = PLSRegression(components, scale=False, copy=False).fit(lagged(signals[~held_out], lags), targets / targets.std(axis=0))
    scores = pls.transform(lagged(signals[held_out], lags))
    estimates = np.cumsum(scores[:, :, None] * pls.y_loadings_.T, axis=1)
    return np.array(
        [np.mean([np.corrcoef(estimates[:, a, k], truth[:, k])[0, 1] for k in range(LINEAR)]) for a in range(components)]
    )


def main(folder: Path, lags: int, components: int) -> None:
    signals, kinematics = np.load(folder / "signals.npy"), np.load(folder / "kinematics.npy")
    fold_of_trial = np.arange(len(signals)) % FOLDS
    started = time.perf_counter()
    fold_curve(signals, kinematics, fold_of_trial == 0, lags, components)
    print(time.perf_counter() - started)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]))
