"""MLlib's regressions: read the Parquet, fit, and take a training metric."""

from pyspark.ml.classification import LogisticRegression
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.functions import vector_to_array
from pyspark.ml.regression import LinearRegression

from spark_session import rows_of, start  # noqa: F401


def read(args, path):
    return VectorAssembler(inputCols=args.features, outputCol="features").transform(args.spark.read.parquet(path))


def predictions(args, model, output):
    return lambda: [value for (value,) in rows_of(model.transform(read(args, args.heldOut)).select(output))]


def linear(args):
    model = LinearRegression(labelCol=args.target, solver="normal").fit(read(args, args.file))
    model.summary.r2
    return predictions(args, model, "prediction")


def logistic(args):
    model = LogisticRegression(labelCol=args.target).fit(read(args, args.file))
    model.summary.areaUnderROC
    return predictions(args, model, vector_to_array("probability")[1])
