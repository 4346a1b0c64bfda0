"""Each of our methods beside the peers' versions of it, set up alike.

A peer is fitted once, on scores, and then called through its leanest public entry.
"""

import logging
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from mlquantify import counting, likelihood, matching, meta, neighbors
from quapy.method import aggregative, non_aggregative
from sklearn.base import BaseEstimator, ClassifierMixin

Quantify = Callable[[np.ndarray], Any]
Fit = Callable[[np.ndarray, np.ndarray], Quantify]

warnings.simplefilter("ignore")
logging.disable(logging.WARNING)


class PassThrough(ClassifierMixin, BaseEstimator):
    """A classifier whose input is its scores."""

    def fit(self, scores: np.ndarray, _labels: object = None) -> "PassThrough":
        self.classes_ = np.arange(scores.shape[1])
        return self

    def predict_proba(self, scores: np.ndarray) -> np.ndarray:
        return scores

    def decision_function(self, scores: np.ndarray) -> np.ndarray:
        return scores[:, 1] if scores.shape[1] == 2 else scores

    def predict(self, scores: np.ndarray) -> np.ndarray:
        return scores.argmax(axis=1)


def quapy(method: Any, **options: Any) -> Fit:
    """An aggregative QuaPy method."""

    def fit(scores: np.ndarray, labels: np.ndarray) -> Quantify:
        model = method(PassThrough().fit(scores), fit_classifier=False, **options)
        model.val_split = None  # The scores are out-of-fold already.
        model.fit(scores, labels)
        return model.predict

    return fit


def mlquantify(method: Any, again: bool = False, **options: Any) -> Fit:
    """An mlquantify method; `again` if `aggregate` wants the training rows, which it has cached."""

    def fit(scores: np.ndarray, labels: np.ndarray) -> Quantify:
        model = method(PassThrough().fit(scores), **options)
        iterates = isinstance(model, likelihood.EMQ | likelihood.CDE)
        model.fit(scores, labels, **({} if iterates else {"estimator_fitted": True}))
        if again:
            return lambda test: model.aggregate(test, scores, labels)
        return model.predict if isinstance(model, PREDICTING) else model.aggregate

    return fit


PREDICTING = (
    counting.CC,
    counting.PCC,
    counting.ThresholdAdjustment,
    counting.GACC,
    likelihood.EMQ,
    likelihood.CDE,
)


def on_rows(method: Any, **options: Any) -> Fit:
    """A method of either peer that needs no classifier."""

    def fit(rows: np.ndarray, labels: np.ndarray) -> Quantify:
        model = method(**options)
        model.fit(rows, labels)
        return model.predict

    return fit


DYS_AS_PUBLISHED = {"bin_strategy": "median", "laplace_smoothing": True}


def fit_quadapt(_scores: np.ndarray, labels: np.ndarray) -> Quantify:
    model = meta.QuaDapt(matching.DyS(**DYS_AS_PUBLISHED))
    return lambda test: model.aggregate(test, labels)


def fit_ensemble(scores: np.ndarray, labels: np.ndarray) -> Quantify:
    return on_rows(meta.EnsembleQ, quantifier=counting.GPACC(PassThrough()))(scores, labels)


def shares(answer: Any) -> list[float]:
    """A peer's answer as a list in class order."""
    values = [answer[key] for key in sorted(answer)] if isinstance(answer, dict) else answer
    return [float(value) for value in values]


@dataclass(frozen=True)
class Case:
    """Our method with its options, and the peers that compute the same."""

    method: str
    peers: dict[str, Fit]
    options: dict[str, Any] = field(default_factory=dict)
    multiclass: bool = False
    on_features: bool = False


def both(in_quapy: Fit, in_mlquantify: Fit) -> dict[str, Fit]:
    return {"quapy": in_quapy, "mlquantify": in_mlquantify}


def threshold_case(method: str, in_quapy: Any, in_mlquantify: Any) -> Case:
    return Case(method, both(quapy(in_quapy), mlquantify(in_mlquantify)))


CASES = [
    Case(
        "hdy",
        both(quapy(aggregative.HDy), mlquantify(matching.HDy, again=True)),
        {"smoothing": False},
    ),
    Case("dys", {"mlquantify": mlquantify(matching.DyS, again=True, **DYS_AS_PUBLISHED)}),
    Case(
        "dys",
        {"quapy": quapy(aggregative.DyS, divergence="topsoe")},
        {"bins": 8, "smoothing": False},
    ),
    Case("smm", both(quapy(aggregative.SMM), mlquantify(matching.SMM, again=True))),
    Case("sord", {"mlquantify": mlquantify(matching.SORD, again=True)}),
    Case("quadapt", {"mlquantify": fit_quadapt}),
    Case("kdeyML", both(quapy(aggregative.KDEyML), mlquantify(matching.KDEyML)), multiclass=True),
    Case(
        "kdeyHD",
        both(
            quapy(aggregative.KDEyHD, random_state=0),
            mlquantify(matching.KDEyHD, random_state=0),
        ),
        {"montecarloTrials": 10_000},
        multiclass=True,
    ),
    Case("kdeyCS", both(quapy(aggregative.KDEyCS), mlquantify(matching.KDEyCS)), multiclass=True),
    Case("cc", both(quapy(aggregative.CC), mlquantify(counting.CC)), multiclass=True),
    Case("pcc", both(quapy(aggregative.PCC), mlquantify(counting.PCC)), multiclass=True),
    Case("acc", both(quapy(aggregative.ACC), mlquantify(counting.GACC)), multiclass=True),
    Case("pacc", both(quapy(aggregative.PACC), mlquantify(counting.GPACC)), multiclass=True),
    Case("emq", both(quapy(aggregative.EMQ), mlquantify(likelihood.EMQ)), multiclass=True),
    Case("fm", {"mlquantify": mlquantify(counting.FM)}, multiclass=True),
    Case("cde", {"mlquantify": mlquantify(likelihood.CDE)}),
    Case("mlpe", {"quapy": on_rows(non_aggregative.MaximumLikelihoodPrevalenceEstimation)}),
    threshold_case("tx", aggregative.X, counting.TX),
    threshold_case("tmax", aggregative.MAX, counting.TMAX),
    threshold_case("t50", aggregative.T50, counting.T50),
    threshold_case("ms", aggregative.MS, counting.MS),
    threshold_case("ms2", aggregative.MS2, counting.MS2),
    Case("dmy", {"quapy": quapy(aggregative.DMy)}, multiclass=True),
    Case("edy", {"quapy": quapy(aggregative.EDy)}, multiclass=True),
    Case("edy", {"mlquantify": mlquantify(matching.EDy)}, {"metric": "euclidean"}, multiclass=True),
    Case("ensemble", {"mlquantify": fit_ensemble}),
    Case("hdx", {"quapy": on_rows(non_aggregative.DMx.HDx)}, on_features=True),
    Case("hdx", {"quapy": on_rows(non_aggregative.DMx)}, {"bins": 8}, True, on_features=True),
    Case("edx", {"quapy": on_rows(non_aggregative.EDx)}, multiclass=True, on_features=True),
    Case("edx", {"mlquantify": on_rows(matching.EDx)}, {"metric": "euclidean"}, on_features=True),
    Case("kmm", {"mlquantify": on_rows(matching.MMD_RKHS)}, {"kernel": "linear"}, True, True),
    Case("pwk", {"mlquantify": on_rows(neighbors.PWK)}, multiclass=True, on_features=True),
]
