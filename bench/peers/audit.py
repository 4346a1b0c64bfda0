"""ppi-python's side of audit.ts: scores, labels and draws come in as JSON, and results go out."""

import json
import sys
import time

import numpy as np
from ppi_py import ppi_mean_ci, ppi_mean_pointestimate

job = json.load(sys.stdin)
scores, truth = np.array(job["scores"], dtype=float), np.array(job["truth"], dtype=float)


def run(rows: list[int]) -> dict[str, float]:
    """PPI++ with the given rows labelled. Splitting the rows is left out of the CPU time."""
    parts = truth[rows], scores[rows], np.delete(scores, rows)
    start = time.process_time()
    value = ppi_mean_pointestimate(*parts)
    low, high = ppi_mean_ci(*parts, alpha=0.05)
    seconds = time.process_time() - start
    shares = {"value": value, "low": low, "high": high}
    return {"seconds": seconds} | {name: np.clip(x, 0, 1).item() for name, x in shares.items()}


json.dump([run(rows) for rows in job["draws"]], sys.stdout)
