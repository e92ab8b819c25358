"""Prints the peers' versions. Importing them leaves their bytecode, as any earlier use would have."""

import json
import platform

import lightgbm
import pandas
import pyarrow
import pyspark.ml
import sklearn
import threadpoolctl
import xgboost

kernels = {pool["architecture"] for pool in threadpoolctl.threadpool_info() if "architecture" in pool}
versions = {module.__name__: module.__version__ for module in (pyspark, pandas, pyarrow, sklearn, lightgbm, xgboost)}
print(json.dumps({"Python": platform.python_version(), **versions, "OpenBLAS kernel": "/".join(sorted(kernels))}))
