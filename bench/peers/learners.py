"""scikit-learn's side of learners.ts: a split table comes in as JSON, and the results go out."""

import json
import sys
import time
from typing import Any

import numpy as np
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

job = json.load(sys.stdin)
features, labels = np.array(job["training"]["features"]), np.array(job["training"]["labels"])
test_features = np.array(job["test"]["features"])


def run(model: Any) -> dict[str, Any]:
    """Fits a model, and gives the CPU time that it took and its scores of the test rows."""
    start = time.process_time()
    model.fit(features, labels)
    seconds = time.process_time() - start
    return {"seconds": seconds, "scores": model.predict_proba(test_features).tolist()}


forests = [run(RandomForestClassifier(100, n_jobs=1, random_state=seed)) for seed in job["seeds"]]
# The default tolerance and iteration limit stop well short of the optimum.
converged = LogisticRegression(solver="newton-cholesky", tol=1e-12, max_iter=1000)
logistic = run(make_pipeline(StandardScaler(), converged))
json.dump({"forests": forests, "logistic": logistic}, sys.stdout)
