"""scikit-learn's detectors: read the Parquet, score each row, and write the flagged table."""

import numpy as np
import pandas as pd
from joblib import parallel_config
from sklearn.cluster import DBSCAN
from sklearn.ensemble import IsolationForest

from arrays import features_of, start  # noqa: F401


def isolation(args):
    frame = pd.read_parquet(args.file)
    x = np.ascontiguousarray(frame[args.features], dtype=np.float32)
    # Given the contamination, fit would score every row, and the scores would then be made again.
    model = IsolationForest(n_estimators=args.params["treeCount"], random_state=0).fit(x)
    with parallel_config(backend="threading", n_jobs=args.cores):
        scores = -model.score_samples(x)
    flags = scores > np.quantile(scores, 1 - args.params["contamination"])
    frame.assign(is_outlier=flags, outlier_score=scores).to_parquet(f"{args.scratch}/flagged.parquet")
    return lambda: {
        "outlierCount": int(flags.sum()),
        "scores": (-model.score_samples(features_of(args, args.heldOut))).tolist(),
    }


def dbscan(args):
    frame = pd.read_parquet(args.file)
    model = DBSCAN(eps=args.params["eps"], min_samples=args.params["minPoints"], n_jobs=args.cores).fit(frame)
    is_noise = model.labels_ < 0
    frame.assign(is_outlier=is_noise, cluster=model.labels_).to_parquet(f"{args.scratch}/flagged.parquet")
    return lambda: {
        "coreCount": len(model.core_sample_indices_),
        "clusterCount": int(model.labels_.max()) + 1,
        "isNoise": is_noise.tolist(),
    }
