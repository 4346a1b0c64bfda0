"""Writes the fixture sklearn_learners.json: scikit-learn and SciPy on the bundled data."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import sklearn
from scipy.optimize import minimize
from scipy.special import log_softmax
from sklearn import datasets
from sklearn.linear_model import LogisticRegression
from sklearn.preprocessing import StandardScaler

cancer, wine, digits = datasets.load_breast_cancer(), datasets.load_wine(), datasets.load_digits()
TABLES = {
    # Our labels sort as benign, malignant: the reverse of scikit-learn's codes.
    "cancer": (cancer.data, cancer.target_names[cancer.target]),
    "wine": (wine.data, np.array([f"cultivar {code + 1}" for code in wine.target])),
    "digits": (digits.data[:400], digits.target[:400]),
    # More columns than rows: four images side by side.
    "wide": (digits.data[:400].reshape(100, 256), digits.target[:400:4] % 3),
}


def logistic(table: str, regularization: float, class_weights: Any = None) -> dict[str, Any]:
    """Trains on the even rows, and scores every seventh row."""
    features, labels = TABLES[table]
    scaler = StandardScaler().fit(features[::2])
    model = LogisticRegression(
        C=1 / regularization, class_weight=class_weights, solver="newton-cholesky", tol=1e-12
    ).fit(scaler.transform(features[::2]), labels[::2])
    options = {"regularization": regularization}
    return {
        "table": table,
        "options": options | ({"classWeights": class_weights} if class_weights else {}),
        "scores": model.predict_proba(scaler.transform(features[::7])).round(9).tolist(),
    }


def calibration() -> dict[str, Any]:
    """The likeliest temperature, without and with biases, of a weak and skewed classifier."""
    features = StandardScaler().fit_transform(wine.data[:, 1:5])
    model = LogisticRegression(C=0.02, class_weight={0: 3, 1: 1, 2: 1}).fit(features, wine.target)
    scores = model.predict_proba(features).round(9)

    def loss(temperature: float, biases: Any) -> float:
        logs = log_softmax(np.log(scores) / temperature + biases, axis=1)
        return -logs[np.arange(len(scores)), wine.target].sum()

    plain = minimize(lambda x: loss(x[0], 0), [1], bounds=[(0.01, 100)], tol=1e-13).x
    bounds = [(0.01, 100), *[(None, None)] * 3]
    full = minimize(lambda x: loss(x[0], x[1:]), [1, 0, 0, 0], bounds=bounds, tol=1e-13).x
    return {
        "scores": scores.tolist(),
        "temperature": {"temperature": plain[0], "biases": [0, 0, 0]},
        "biasCorrected": {"temperature": full[0], "biases": (full[1:] - full[1:].mean()).tolist()},
    }


fixture = {
    "scikit-learn": sklearn.__version__,
    "logistic": [
        logistic("cancer", 1),
        logistic("cancer", 0.01, {"malignant": 5}),
        logistic("wine", 1),
        logistic("wine", 30, "balanced"),
        logistic("digits", 1),
        logistic("wide", 1),
    ],
    "calibration": calibration(),
}
path = Path(__file__).parent.parent / "fixtures" / "sklearn_learners.json"
path.write_text(json.dumps(fixture, separators=(",", ":")) + "\n", encoding="utf-8")
