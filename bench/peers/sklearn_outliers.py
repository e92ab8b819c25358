"""scikit-learn's detectors: read the Parquet, judge each row, and write the flagged table."""

import numpy as np
import pandas as pd
from joblib import parallel_config
from sklearn.cluster import DBSCAN
from sklearn.ensemble import IsolationForest

from arrays import features_of, start  # noqa: F401


def isolation(given):
    frame = pd.read_parquet(given.file)
    x = np.ascontiguousarray(frame[given.features], dtype=np.float32)
    # Given the contamination, fit would score every row, and the scores would then be made again.
    model = IsolationForest(n_estimators=given.params["treeCount"], random_state=0).fit(x)
    with parallel_config(backend="threading", n_jobs=given.cores):
        scores = -model.score_samples(x)
    flags = scores > np.quantile(scores, 1 - given.params["contamination"])
    frame.assign(is_outlier=flags, outlier_score=scores).to_parquet(f"{given.scratch}/flagged.parquet")
    return lambda: {
        "outlierCount": int(flags.sum()),
        "scores": (-model.score_samples(features_of(given, given.heldOut))).tolist(),
    }


def dbscan(given):
    frame = pd.read_parquet(given.file)
    model = DBSCAN(eps=given.params["eps"], min_samples=given.params["minPoints"], n_jobs=given.cores).fit(frame)
    is_noise = model.labels_ < 0
    frame.assign(is_outlier=is_noise, cluster=model.labels_).to_parquet(f"{given.scratch}/flagged.parquet")
    return lambda: {
        "coreCount": len(model.core_sample_indices_),
        "clusterCount": int(model.labels_.max()) + 1,
        "isNoise": is_noise.tolist(),
    }
