"""The first Titanic study in PySpark."""

from pyspark.ml.classification import LogisticRegression
from pyspark.ml.evaluation import BinaryClassificationEvaluator
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.functions import vector_to_array
from pyspark.ml.stat import Correlation
from pyspark.sql import Window
from pyspark.sql import functions as F

from spark_session import rows_of, start  # noqa: F401

DETAILS = """Pclass int, Name string, Sex string, Age double, SibSp int, Parch int, Ticket string, Fare double,
    Cabin string, Embarked string"""
NUMBERS = ["Pclass", "Age", "SibSp", "Parch", "Fare"]


def assembled(frame, columns):
    with_sex = frame.withColumn("is_female", (F.col("Sex") == "female").cast("int"))
    return VectorAssembler(inputCols=columns, outputCol="features").transform(with_sex)


def study(args):
    raw = args.spark.read.csv(args.known, schema=f"PassengerId int, Survived int, {DETAILS}", header=True).cache()
    raw.describe("Survived", *NUMBERS).collect()
    missing = raw.agg(*(F.count_if(F.isnull(name)).alias(name) for name in raw.columns)).first().asDict()
    fills = raw.agg(F.mean("Age").alias("Age"), F.mode("Embarked").alias("Embarked"), F.mean("Fare").alias("Fare")).first().asDict()
    clean = raw.fillna(fills).drop("Cabin").dropDuplicates().cache()

    survival, passengers = F.mean("Survived"), F.count("*").alias("passengers")
    age_group = F.when(F.col("Age") < 18, "child").when(F.col("Age") < 60, "adult").otherwise("senior")
    usual_age = F.percentile_approx("Age", 0.5).over(Window.partitionBy("Pclass", "Sex"))
    families = raw.withColumns({"FamilySize": F.expr("SibSp + Parch + 1"), "Age": F.coalesce("Age", usual_age)})
    tables = {
        "missing": list(missing.items()),
        "survival-by-sex": rows_of(clean.groupBy("Sex").agg(survival, passengers)),
        "survival-by-class": rows_of(clean.groupBy("Pclass").agg(survival, F.mean("Fare"), passengers)),
        "survival-by-age": rows_of(clean.groupBy(age_group).agg(survival, passengers)),
        "survival-by-family": rows_of(families.groupBy("FamilySize").agg(survival, passengers).where("passengers >= 20")),
    }
    correlations = Correlation.corr(assembled(clean, [*NUMBERS, "Survived"]), "features").first()[0]

    features = [*NUMBERS, "is_female"]
    training = assembled(clean, features)
    model = LogisticRegression(labelCol="Survived").fit(training)
    area = BinaryClassificationEvaluator(labelCol="Survived", numBins=0).evaluate(model.transform(training))
    unknown = args.spark.read.csv(args.unknown, schema=f"PassengerId int, {DETAILS}", header=True).fillna(fills)
    probabilities = rows_of(model.transform(assembled(unknown, features)).select(vector_to_array("probability")[1]))
    return lambda: {
        "tables": tables,
        "correlation": correlations[NUMBERS.index("SibSp"), NUMBERS.index("Parch")],
        "areaUnderRoc": area,
        "probabilities": [probability for (probability,) in probabilities],
    }
