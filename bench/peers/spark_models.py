"""MLlib's regressions: read the Parquet, fit, and take a training metric."""

from pyspark.ml.classification import LogisticRegression
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.functions import vector_to_array
from pyspark.ml.regression import LinearRegression

from spark_session import rows_of, start  # noqa: F401


def read(given, path):
    return VectorAssembler(inputCols=given.features, outputCol="features").transform(given.spark.read.parquet(path))


def predictions(given, model, output):
    return lambda: [value for (value,) in rows_of(model.transform(read(given, given.heldOut)).select(output))]


def linear(given):
    model = LinearRegression(labelCol=given.target, solver="normal").fit(read(given, given.file))
    model.summary.r2
    return predictions(given, model, "prediction")


def logistic(given):
    model = LogisticRegression(labelCol=given.target).fit(read(given, given.file))
    model.summary.areaUnderROC
    return predictions(given, model, vector_to_array("probability")[1])
