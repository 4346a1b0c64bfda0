"""Writes tests/fixtures/peers.json: what the peers answer on the data that the project ships.

Run it with `deno task fixtures:peers`.
"""

import json
from pathlib import Path
from typing import Any

import numpy as np
from mlquantify import matching
from peer_methods import CASES, Case, mlquantify, on_rows, quapy, shares
from quapy.method import aggregative, meta
from scipy.optimize import minimize
from sklearn import datasets
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.model_selection import cross_val_predict
from sklearn.neighbors import KernelDensity
from sklearn.preprocessing import scale

TARGET = Path(__file__).parents[2] / "tests" / "fixtures" / "peers.json"
KERNELS = ["gaussian", "tophat", "epanechnikov", "exponential", "linear", "cosine"]
KMM_BANDWIDTH = 1.5


def make_problem(data: Any, columns: slice, classifier: Any) -> dict[str, Any]:
    """Few columns make the classifier imperfect, so that the methods have something to correct."""
    random = np.random.default_rng(0)
    features, labels = scale(data.data[:, columns]).round(4), data.target
    order = random.permutation(len(labels))
    known, rest = np.split(order, [min(2 * len(order) // 3, 400)])
    low, high = features[known].min(axis=0), features[known].max(axis=0)
    # QuaPy's histograms drop a value outside the training range, where ours keep it.
    rest = rest[np.all((features[rest] >= low) & (features[rest] <= high), axis=1)]
    chances = 1.0 + 2 * labels[rest]
    test = random.choice(rest, 120, p=chances / chances.sum())
    scores = cross_val_predict(classifier, features[known], labels[known], method="predict_proba")
    unseen = classifier.fit(features[known], labels[known]).predict_proba(features[test])
    return {
        "labels": labels[known],
        "scores": [scores.round(7), unseen.round(7)],
        "features": [features[known], features[test]],
    }


def fit_gaussian_kmm(rows: np.ndarray, labels: np.ndarray) -> Any:
    """mlquantify's MMD_RKHS ignores its kernel, so this is the formula on scikit-learn's kernel."""
    groups = [rows[labels == label] for label in np.unique(labels)]
    gamma = 0.5 / KMM_BANDWIDTH**2

    def means(other: np.ndarray) -> np.ndarray:
        return np.array([rbf_kernel(group, other, gamma=gamma).mean() for group in groups])

    gram = np.array([means(group) for group in groups])

    def quantify(test: np.ndarray) -> Any:
        overlaps = means(test)
        return minimize(
            lambda alpha: alpha @ gram @ alpha - 2 * alpha @ overlaps,
            np.full(len(groups), 1 / len(groups)),
            bounds=[(0, 1)] * len(groups),
            constraints={"type": "eq", "fun": lambda alpha: alpha.sum() - 1},
            tol=1e-14,
        ).x

    return quantify


def fit_quapy_ensemble(scores: np.ndarray, labels: np.ndarray) -> Any:
    """Its members retrain a classifier, here on the scores' logarithms."""
    member = aggregative.PACC(LogisticRegression())
    quantify = on_rows(meta.Ensemble, quantifier=member)(np.log(scores + 1e-3), labels)
    return lambda test: quantify(np.log(test + 1e-3))


MORE_CASES = [
    *(
        Case(
            "kdeyML",
            {"mlquantify": mlquantify(matching.KDEyML, kernel=kernel, bandwidth=0.3137)},
            {"kernel": kernel, "bandwidth": 0.3137},
            multiclass=True,
        )
        for kernel in KERNELS
    ),
    *(
        Case("kdeyML", {"quapy": quapy(aggregative.KDEyML, **options)}, options, multiclass=True)
        for options in [{"bandwidth": "scott"}, {"bandwidth": "silverman"}]
    ),
    Case(
        "hdy",
        {"mlquantify": mlquantify(matching.HDy, again=True, laplace_smoothing=True)},
        {"step": 0.01},
    ),
    Case(
        "dmy", {"quapy": quapy(aggregative.DMy, divergence="topsoe")}, {"measure": "topsoe"}, True
    ),
    Case("dmy", {"quapy": quapy(aggregative.DMy, cdf=True)}, {"cumulative": True}, True),
    Case("kmm", {"scikit-learn": fit_gaussian_kmm}, {"bandwidth": KMM_BANDWIDTH}, True, True),
    Case("ensemble", {"quapy": fit_quapy_ensemble}),
]


def estimates(problems: dict[str, Any]) -> list[dict[str, Any]]:
    rows = []
    for case in CASES + MORE_CASES:
        for name, problem in problems.items():
            if problem["labels"].max() > 1 and not case.multiclass:
                continue
            train, test = problem["features" if case.on_features else "scores"]
            for peer, fit in case.peers.items():
                np.random.seed(0)  # noqa: NPY002 - the peers draw from NumPy's global generator
                prevalence = shares(fit(train, problem["labels"])(test))
                quantifier = {"name": case.method, "options": case.options}
                rows.append(
                    {"quantifier": quantifier, "data": name, "peer": peer, "prevalence": prevalence}
                )
    return rows


def densities(train: np.ndarray, test: np.ndarray) -> list[dict[str, Any]]:
    """scikit-learn's KDE on the first columns of the wine features."""
    rows = []
    for kernel in KERNELS:
        for columns, bandwidth in [(1, "scott"), (2, "silverman"), (3, 0.9)]:
            model = KernelDensity(kernel=kernel, bandwidth=bandwidth).fit(train[:, :columns])
            density = np.exp(model.score_samples(test[:12, :columns]))
            options = {"kernel": kernel, "bandwidth": bandwidth}
            rows.append({"options": options, "columns": columns, "density": density})
    return rows


def main() -> None:
    cancer = datasets.load_breast_cancer()
    problems = {
        "cancer": make_problem(cancer, slice(1, 5), LogisticRegression()),
        "cancerForest": make_problem(cancer, slice(4, 8), RandomForestClassifier(random_state=0)),
        "wine": make_problem(datasets.load_wine(), slice(0, 4), LogisticRegression()),
        "digits": make_problem(datasets.load_digits(), slice(18, 46, 3), LogisticRegression()),
    }
    fixture = {
        "problems": problems,
        "estimates": estimates(problems),
        "densities": densities(*problems["wine"]["features"]),
    }
    TARGET.write_text(json.dumps(fixture, default=np.ndarray.tolist, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
