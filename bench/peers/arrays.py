"""Parquet files as the arrays that the Python libraries take."""

import pandas as pd


def start(args):
    """Parquet's modules load at their first use, which should not be timed."""
    path = f"{args.scratch}/warm-up.parquet"
    pd.DataFrame({"x": [0.0]}).to_parquet(path)
    pd.read_parquet(path)


def training_rows(args):
    frame = pd.read_parquet(args.file, columns=[*args.features, args.target])
    target = frame.pop(args.target)
    return frame.to_numpy(), target.to_numpy()


def features_of(args, path):
    return pd.read_parquet(path, columns=args.features).to_numpy()
