"""Riemannian peers in NumPy, tuned as far as it goes: batched LAPACK on every core, and Barzilai-Borwein steps for the mean.

riemann_numpy.py mean COVARIANCES.npy      prints the seconds that their Riemannian mean takes, and its trace
riemann_numpy.py tangent PEERS EEGMMIDB    prints the leave-one-subject-out accuracy of PS-TS-LR
"""
import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # one worker per core is faster at these matrix sizes

import sys
import time
from collections.abc import Callable
from multiprocessing.pool import Pool, ThreadPool
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
CORES = len(os.sched_getaffinity(0))


def spectral(matrices: Array, function: Callable[[Array], Array]) -> Array:
    values, vectors = np.linalg.eigh(matrices)
    return np.matmul(vectors * function(values)[..., None, :], np.swapaxes(vectors, -1, -2))


def mean_whitener(covariances: Array, tolerance: float, threads: int) -> Array:
    """W with mean log(W C Wᵀ) = 0 (Iannazzo and Porcelli 2018). Moving W itself carries the gradient along for free."""
    whitener, step, previous = spectral(covariances.mean(0), lambda v: v**-0.5), 1.0, None
    with ThreadPool(threads) as pool:
        while True:
            parts = np.array_split(covariances, max(1, len(covariances) // 25))
            gradient = sum(pool.map(lambda part: spectral(whitener @ part @ whitener.T, np.log).sum(0), parts)) / len(covariances)
            if np.linalg.norm(gradient) < tolerance:
                return whitener
            if previous is not None:
                step *= np.vdot(previous, previous - gradient) / np.vdot(previous - gradient, previous - gradient)
            whitener, previous = spectral(-step / 2 * gradient, np.exp) @ whitener, gradient


def tangent_vectors(folder: Path) -> tuple[Array, Array]:
    trials, labels = eegmmidb.trials(folder)
    centred = trials - trials.mean(2, keepdims=True)
    covariances = centred @ centred.transpose(0, 2, 1) / (trials.shape[2] - 1)
    whitener = mean_whitener(covariances, 1e-5, threads=1)
    whitener = spectral(whitener.T @ whitener, np.sqrt)
    rows, columns = np.triu_indices(len(whitener))
    return spectral(whitener @ covariances @ whitener, np.log)[:, rows, columns] * np.where(rows == columns, 1, 2**0.5), labels


def fold(index: int) -> float:
    features, labels = (np.concatenate(column) for column in zip(*cohort[:index], *cohort[index + 1 :]))
    return float(LogisticRegression(max_iter=1000).fit(features, labels).score(*cohort[index]))


if sys.argv[1] == "mean":
    matrices, started = np.load(sys.argv[2]), time.perf_counter()
    root = np.linalg.inv(mean_whitener(matrices, 1e-8, CORES))
    print(time.perf_counter() - started, np.trace(root @ root.T))
else:
    sys.path.append(sys.argv[2])
    import eegmmidb
    from sklearn.linear_model import LogisticRegression

    with Pool() as workers:
        cohort = workers.map(tangent_vectors, eegmmidb.subjects(sys.argv[3]))
    with Pool() as workers:  # forked after the cohort is set, so that the workers share it
        print(np.mean(workers.map(fold, range(len(cohort)), chunksize=1)))
