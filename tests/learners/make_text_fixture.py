"""Writes tests/fixtures/sklearn_text.json: scikit-learn's scores of a small table with text."""

import json
from pathlib import Path

import numpy as np
from scipy.sparse import hstack
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.preprocessing import OneHotEncoder, StandardScaler

TRAINING_ROWS = 60

random = np.random.default_rng(0)
classes = np.arange(TRAINING_ROWS + 8) % 5
notes = [" ".join(f"w{3 * k + word}" for word in random.geometric(0.15, 7)) for k in classes]
shops = [f"shop {(k + random.integers(3)) % 4}" for k in classes]
sizes = np.round(100 * classes + random.normal(0, 200, len(classes)))

parts = [
    (TfidfVectorizer(), np.array(notes)),
    (OneHotEncoder(), np.array(shops)[:, None]),
    (StandardScaler(), sizes[:, None]),
]
features = hstack([part.fit(rows[:TRAINING_ROWS]).transform(rows) for part, rows in parts]).tocsr()

scores = {}
for count in (2, 5):
    model = LogisticRegression(solver="newton-cg", tol=1e-12)
    model.fit(features[:TRAINING_ROWS], classes[:TRAINING_ROWS] % count)
    scores[count] = model.predict_proba(features[TRAINING_ROWS:]).round(8).tolist()

columns = {"note": notes, "shop": shops, "size": sizes.tolist()}
fixture = {"trainingRows": TRAINING_ROWS, "columns": columns, "scores": scores}
path = Path(__file__).parents[1] / "fixtures" / "sklearn_text.json"
path.write_text(json.dumps(fixture) + "\n", encoding="utf-8")
