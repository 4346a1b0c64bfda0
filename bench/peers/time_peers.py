"""Makes the benchmark's problems, times the peers on them, and writes both as JSON.

Usage: time_peers.py OUTPUT CLASSIFIER [METHOD ...]
"""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any

import numpy as np
from mlquantify.matching import _histogram
from peer_methods import CASES, Fit, shares
from sklearn.datasets import make_classification
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import cross_val_predict

TRAINING_ROWS = 4000
TEST_ROWS = 1000
SECONDS_EACH = 0.4

# Classes, and how far apart they lie: enough for an accuracy that real tasks of that size reach.
PROBLEMS = {2: 0.9, 10: 1.6, 26: 1.6}


def make_problem(classes: int, classifier: str) -> dict[str, Any]:
    features, labels = make_classification(
        n_samples=TRAINING_ROWS + 10 * TEST_ROWS,
        n_features=20,
        n_informative=14,
        n_classes=classes,
        n_clusters_per_class=1,
        class_sep=PROBLEMS[classes],
        random_state=0,
    )
    random = np.random.default_rng(0)
    chances = random.dirichlet(np.full(classes, 2.0))[labels[TRAINING_ROWS:]]
    test = TRAINING_ROWS + random.choice(len(chances), TEST_ROWS, False, chances / chances.sum())
    known, known_labels = features[:TRAINING_ROWS], labels[:TRAINING_ROWS]
    forest = classifier == "forest"
    model = RandomForestClassifier(random_state=0) if forest else LogisticRegression(max_iter=1000)
    scores = cross_val_predict(model, known, known_labels, method="predict_proba")
    return {
        "classes": classes,
        "accuracy": float(np.mean(scores.argmax(axis=1) == known_labels)),
        "labels": known_labels,
        "scores": [scores, model.fit(known, known_labels).predict_proba(features[test])],
        "features": [known, features[test]],
    }


def milliseconds(work: Callable[[], object]) -> list[float]:
    """The time of each of some runs."""
    times: list[float] = []
    while len(times) < 2 or sum(times) < 1000 * SECONDS_EACH:
        start = perf_counter()
        work()
        times.append(1000 * (perf_counter() - start))
    return times


def time_peer(fit: Fit, train: np.ndarray, labels: np.ndarray, test: np.ndarray) -> dict[str, Any]:
    quantify = fit(train, labels)
    calls = milliseconds(lambda: quantify(test))
    return {
        "fit": median(milliseconds(lambda: fit(train, labels))),
        "first": calls[0],
        "call": median(calls[1:]),
        "prevalence": shares(quantify(test)),
    }


def main(output: str, classifier: str, *methods: str) -> None:
    if not (_histogram._HAS_FAST_KERNEL and _histogram.USE_SWEEP_KERNEL):
        sys.exit("mlquantify's compiled kernel is not in use, so the comparison would be unfair")
    problems = [make_problem(classes, classifier) for classes in PROBLEMS]
    runs = []
    for case in CASES:
        if methods and case.method not in methods:
            continue
        print(f"Timing the peers' {case.method}", file=sys.stderr)
        for problem in problems if case.multiclass else problems[:1]:
            train, test = problem["features" if case.on_features else "scores"]
            labels = problem["labels"]
            peers = {name: time_peer(fit, train, labels, test) for name, fit in case.peers.items()}
            description = {"name": case.method, "options": case.options}
            runs.append({"quantifier": description, "classes": problem["classes"], "peers": peers})
    text = json.dumps({"problems": problems, "runs": runs}, default=np.ndarray.tolist)
    Path(output).write_text(text)


if __name__ == "__main__":
    main(*sys.argv[1:])
