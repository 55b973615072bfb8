"""The methods on covariances in plain NumPy, SciPy and scikit-learn, written from their definitions and not for speed.

Each takes source features and labels, the target's features, and the labels of its first trials; it returns the log-odds of the rest.
Run as a command, it is CCSP-CLDA.
"""
import json
import sys
from pathlib import Path

import numpy as np
from scipy import linalg, special


def spectral(matrices, function):
    values, vectors = np.linalg.eigh(matrices)
    return (vectors * function(values)[..., None, :]) @ np.swapaxes(vectors, -1, -2)


def whiten(covariances, reference):
    root = spectral(reference, lambda v: v**-0.5)
    return root @ covariances @ root


def riemann_mean(covariances):
    mean = covariances.mean(0)
    for _ in range(200):
        gradient = spectral(whiten(covariances, mean), np.log).mean(0)
        mean = spectral(mean, np.sqrt) @ spectral(0.8 * gradient, np.exp) @ spectral(mean, np.sqrt)
        if np.linalg.norm(gradient) < 1e-6:
            return mean
    raise ArithmeticError("the mean did not converge")


def tangent(covariances):
    rows, columns = np.triu_indices(covariances.shape[1])
    return spectral(covariances, np.log)[:, rows, columns] * np.where(rows == columns, 1, np.sqrt(2))


def pool(source, labels, target, known):
    return np.concatenate([source, target[: len(known)]]), np.concatenate([labels, known]).astype(int)


def ccsp(source, labels, target, known, filters=6):
    trials, classes = pool(source, labels, target, known)
    means = [trials[classes == k].mean(0) for k in range(classes.max() + 1)]
    ends = [*range(filters // 2), *range(-filters // 2, 0)]
    w = np.hstack([linalg.eigh(mean, sum(means))[1][:, ends] for mean in (means if len(means) > 2 else means[:1])])
    w /= np.linalg.norm(w, axis=0)
    powers = [((c @ w) * w).sum(1) for c in (source, target)]
    fs, ft = (np.log10(p / p.sum(1, keepdims=True)) for p in powers)
    return fs, labels, ft, known


def lda(source, labels, target, known):
    x, y = pool(source, labels, target, known)
    means = np.array([x[y == k].mean(0) for k in range(y.max() + 1)])
    weights = np.linalg.solve((x - means[y]).T @ (x - means[y]) / (len(y) - len(means)), means.T)
    scores = target[len(known) :] @ weights - (means.T * weights).sum(0) / 2 + np.log(np.bincount(y))
    return scores[:, 1:] - scores[:, :1]


def shrinkage_lda(source, labels, target, known):
    def shrunk(x):
        n, z = len(x), (x - x.mean(0)) / x.std(0, ddof=1)
        products, apart = z[:, :, None] * z[:, None, :], ~np.eye(x.shape[1], dtype=bool)
        intensity = np.clip((n**2 / (n - 1) ** 3 * products.var(0))[apart].sum() / (np.corrcoef(x.T)[apart] ** 2).sum(), 0, 1)
        return np.cov(x.T) * np.where(apart, 1 - intensity, 1)

    x, y = pool(source, labels, target, known)
    left, right = x[y == 0], x[y == 1]
    weights = np.linalg.solve((shrunk(left) + shrunk(right)) / 2, right.mean(0) - left.mean(0))
    return (target[len(known) :] - (left.mean(0) + right.mean(0)) / 2) @ weights


def logistic(source, labels, target, known):
    from sklearn.linear_model import LogisticRegression

    model = LogisticRegression(tol=1e-8, max_iter=5000).fit(*pool(source, labels, target, known))
    scores = model.decision_function(target[len(known) :])
    return scores if scores.ndim == 1 else scores[:, 1:] - scores[:, :1]


def standardised(model, source, labels, target, known):
    from sklearn.pipeline import make_pipeline
    from sklearn.preprocessing import StandardScaler

    return make_pipeline(StandardScaler(), model).fit(*pool(source, labels, target, known)).decision_function(target[len(known) :])


def mdm(source, labels, target, known):
    means = [riemann_mean(source[labels == k]) for k in range(labels.max() + 1)]
    squares = np.array([[np.sum(np.log(linalg.eigvalsh(trial, mean)) ** 2) for mean in means] for trial in target])
    return squares[:, :1] - squares[:, 1:]


def relieff(source, labels, target, known, pooled):
    x, y = pool(source, labels, target, known) if pooled else (target[: len(known)], known)
    x, weights = x / np.ptp(x, axis=0), np.zeros(x.shape[1])
    for i in range(len(x)):
        differences = np.abs(x - x[i])
        nearest = [j for j in np.argsort(differences.sum(1)) if j != i]
        for k in (0, 1):
            weights += (-1 if k == y[i] else 1) * differences[[j for j in nearest if y[j] == k][:10]].mean(0)
    kept = np.argsort(-weights)[:6]
    return source[:, kept], labels, target[:, kept], known


def informative(source, labels, target, known):
    x, y = pool(source, labels, target, known)
    kept = np.argsort(sum((y == k).mean() * np.log(x[y == k].var(0) / x.var(0)) for k in (0, 1)))[:6]
    return source[:, kept], labels, target[:, kept], known


def war(source, labels, target, known, guesses, weight, kernel):
    """The dual of Wu (2017), over the source, the labelled trials and as many more as there are guesses."""
    x = np.vstack([source, target[: len(known) + len(guesses)]])
    y = np.concatenate([labels, known, guesses])
    in_source = np.arange(len(x)) < len(source)
    e = np.concatenate([w * (d == 0).sum() / np.bincount(d)[d] for w, d in ((1, labels), (weight, known))] + [0 * guesses])
    m = np.zeros((len(x), len(x)))
    for factor, members in ((2, y >= 0), (1, y == 0), (1, y == 1)):
        gap = (members & in_source) / (members & in_source).sum() - (members & ~in_source) / (members & ~in_source).sum()
        m += factor * np.outer(gap, gap)
    alpha = np.linalg.solve((np.diag(e) + 10 * m) @ kernel(x, x) + 0.1 * np.eye(len(x)), e * (2 * y - 1))
    return 2 * kernel(target[len(known) :], x) @ alpha


def online_war(*fold):
    return war(*fold, guesses=np.zeros(0, int), weight=2, kernel=lambda a, b: a @ b.T)


def rbf_war(*fold):
    width = pool(*fold)[0].var(0).sum()
    return war(*fold, (lda(*fold)[:, 0] > 0).astype(int), 10, lambda a, b: np.exp(-((a[:, None] - b) ** 2).sum(2) / width))


def mekt(source, labels, target, known):
    d, eye = source.shape[1], np.eye(source.shape[1])
    means = np.array([source[labels == k].mean(0) for k in (0, 1)])[labels]
    within, between, total = (x.T @ x for x in (source - means, means - source.mean(0), target - target.mean(0)))
    distances = ((target[:, None] - target) ** 2).sum(2)
    near = distances.argsort(1).argsort(1) <= 10
    graph = np.exp(-distances / 2) * (near | near.T)
    smoothness = target.T @ (np.diag(graph.sum(1)) - graph) @ target
    f = linalg.block_diag(0.01 * within, 0.1 * smoothness) + 20 * np.block([[eye, -eye], [-eye, 2 * eye]]) + 0.001 * np.eye(2 * d)
    guesses = np.zeros((len(target), 2))
    for _ in range(4):
        gap = np.vstack([source.T @ np.eye(2)[labels] / len(source), -target.T @ guesses / len(target)])
        v = linalg.eigh(linalg.block_diag(0.01 * between, total), f + gap @ gap.T)[1][:, -10:]
        odds = shrinkage_lda(source @ v[:d], labels, target @ v[d:], known)
        guesses = np.eye(2)[(odds > 0).astype(int)]
    return odds


def band_covariances(trials, low, high, rate=160):
    frequencies = np.fft.rfftfreq(trials.shape[2]) * rate
    passed = (frequencies >= low - 1e-9) & (frequencies < high - 1e-9)
    return covariances(np.fft.irfft(np.fft.rfft(trials) * passed, trials.shape[2]))


def covariances(trials):
    return np.array([np.cov(trial) for trial in trials])


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    source, calibration, test, labels, known = (
        np.load(folder / f"{name}.npy") for name in ("source", "calibration", "test", "source-labels", "calibration-labels")
    )
    target = np.concatenate([calibration, test])
    if json.loads((folder / "task.json").read_text())["input"] == "trials":
        source, target = covariances(source), covariances(target)
    odds = lda(*ccsp(source, labels, target, known))
    np.save(folder / "predictions.npy", special.softmax(np.hstack([0 * odds, odds]), axis=1))
