"""Prints the median seconds that MNE or SciPy takes to read some files whole, imports and a first pass aside."""

import statistics
import sys
import timeit

import mne
import scipy.io


def read(path: str) -> None:
    if path.endswith(".mat"):
        scipy.io.loadmat(path)
    else:
        mne.io.read_raw(path, preload=True, verbose="error")


if __name__ == "__main__":
    seconds = timeit.repeat(lambda: [read(path) for path in sys.argv[1:]], number=1, repeat=6)
    print(statistics.median(seconds[1:]))
