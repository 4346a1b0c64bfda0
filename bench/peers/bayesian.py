"""QuaPy's side of bayesian.ts: problems and our draws come in as JSON, and results go out."""

import json
import sys
import time
from typing import Any

import numpy as np
import numpyro
from numpyro.diagnostics import effective_sample_size
from quapy.method._bayesian import BayesianKDEy, BayesianMAPLS
from quapy.method.confidence import BayesianCC
from sklearn.dummy import DummyClassifier

# NumPyro 0.22 checks arguments by default, and its check of BayesianCC's counts cannot be compiled.
numpyro.enable_validation(False)

METHODS = {"bayesianCC": BayesianCC, "bayesianKdey": BayesianKDEy, "bayesianEmq": BayesianMAPLS}


def least_effective_size(chains: Any) -> float:
    """NumPyro's effective sample size of the class that has the least, for both libraries alike."""
    return float(effective_sample_size(np.asarray(chains, dtype=float)).min())


def run(job: dict[str, Any]) -> dict[str, Any]:
    """One call with the default 500 warm-up steps and 1,000 draws. The fit is not timed."""
    scores, labels, test = (np.array(job[part]) for part in ("scores", "labels", "test"))
    counts = job["method"] == "bayesianCC"
    classifier = DummyClassifier().fit(scores, labels)
    model = METHODS[job["method"]](classifier, fit_classifier=False, val_split=None)
    model.aggregation_fit(scores.argmax(axis=1) if counts else scores, labels)
    start = time.process_time()
    prevalence = model.aggregate(test.argmax(axis=1) if counts else test)
    seconds = time.process_time() - start
    draws = model.get_prevalence_samples() if counts else model.prevalence_samples
    return {
        "seconds": seconds,
        "prevalence": np.asarray(prevalence).tolist(),
        "effective": least_effective_size([draws]),
        "ourEffective": least_effective_size(np.split(np.array(job["draws"]), 2)),
    }


jobs = json.load(sys.stdin)
run(jobs[0])  # JAX starts up in the first call.
json.dump([run(job) for job in jobs], sys.stdout)
