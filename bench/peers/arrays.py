"""Parquet files as the arrays that the Python libraries take."""

import pandas as pd


def start(given):
    """Parquet's modules load at their first use, which is no part of the work."""
    path = f"{given.scratch}/warm-up.parquet"
    pd.DataFrame({"x": [0.0]}).to_parquet(path)
    pd.read_parquet(path)


def training_rows(given):
    frame = pd.read_parquet(given.file, columns=[*given.features, given.target])
    target = frame.pop(given.target)
    return frame.to_numpy(), target.to_numpy()


def features_of(given, path):
    return pd.read_parquet(path, columns=given.features).to_numpy()
