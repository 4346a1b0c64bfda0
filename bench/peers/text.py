"""scikit-learn's side of text.ts: split passages come in as a JSON file, and the results go out."""

import json
import resource
import sys
import time
from pathlib import Path

from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import StratifiedKFold, cross_val_predict
from sklearn.pipeline import make_pipeline

job = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
training, test, folds = job["training"], job["test"], job["folds"]
model = make_pipeline(TfidfVectorizer(), LogisticRegression())

start = time.process_time()
if folds:
    splits = StratifiedKFold(folds, shuffle=True, random_state=0)
    cross_val_predict(model, training["text"], training["label"], cv=splits, method="predict_proba")
model.fit(training["text"], training["label"])
seconds = time.process_time() - start
kibibytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss

result = {
    "seconds": seconds,
    "megabytes": kibibytes * 1024 / 1e6,
    "terms": len(model[0].vocabulary_),
    "accuracy": model.score(test["text"], test["label"]),
}
json.dump(result, sys.stdout)
