"""The mortality study in PySpark. The CSV files are read once, into cleaned Parquet."""

import json

from pyspark.ml.classification import LogisticRegression
from pyspark.ml.evaluation import BinaryClassificationEvaluator
from pyspark.ml.feature import OneHotEncoder, StringIndexer, VectorAssembler
from pyspark.sql import Window
from pyspark.sql import functions as F

from spark_session import rows_of, start, stored  # noqa: F401

FILLS = {"activity_code": 11, "manner_of_death": 999, "place_of_death_and_decedents_status": 999, "education_2003_revision": 9}
INTEGERS = {*FILLS, "resident_status", "day_of_week_of_death", "current_data_year", "race_recode_3"}
LABELS = {
    "residence": "resident_status",
    "month": "month_of_death",
    "disposition": "method_of_disposition",
    "manner": "manner_of_death",
    "age": "age_recode_12",
    "education_1989": "education_1989_revision",
    "education": "education_2003_revision",
    "weekday": "day_of_week_of_death",
    "race_group": "race_recode_3",
}
CATEGORIES = ["sex", "age", "education", "marital_status", "race_group", "residence", "manner"]
CODE = "icd_code_10th_revision"


def decoded(column, section):
    labels = {}
    for code, label in section.items():
        low, _, high = code.partition("-")
        for one in [f"{number:0{len(low)}}" for number in range(int(low), int(high) + 1)] if high else [code]:
            labels[one] = label
    text = F.col(column).cast("string")
    return F.coalesce(F.create_map(*(F.lit(item) for pair in labels.items() for item in pair))[text], text)


def clean(args):
    with open(args.years[0]) as first, open(args.codes) as codes:
        names, book = first.readline().strip().split(","), json.load(codes)
    schema = ", ".join(f"`{name}` {'int' if name in INTEGERS else 'string'}" for name in names)
    causes = args.spark.read.csv(args.causes, schema=f"{CODE} string, cause string", header=True)
    return (
        args.spark.read.csv(args.years, schema=schema, header=True)
        .drop(*(name for name in names if name.startswith("record_condition_")))
        .fillna(FILLS)
        .withColumns({label: decoded(column, book[column]) for label, column in LABELS.items()})
        .join(F.broadcast(causes), CODE, "left")
    )


def summarize(deaths):
    def count(*keys, where="true"):
        return deaths.where(where).groupBy(*keys).count()

    rank = F.row_number().over(Window.partitionBy("sex").orderBy(F.desc("count"), CODE))
    return {
        "deaths-by-residence": count("residence", "sex"),
        "deaths-by-month": count("month_of_death", "month", "sex"),
        "top-causes": count("sex", CODE, "cause").withColumn("rank", rank).where("rank <= 20").drop("rank"),
        "disposition-by-year": count("current_data_year", "disposition"),
        "manner-by-month": count("month_of_death", "manner"),
        "alzheimers-by-age": count("age_recode_12", "age", where="`113_cause_recode` = '052'"),
        "suicides-by-education": count("education", where="manner_of_death = 2"),
        "suicides-by-year": count("current_data_year", where="manner_of_death = 2"),
        "pending-causes": count(CODE, "cause", where="manner_of_death = 4"),
        "deaths-by-weekday": count("day_of_week_of_death", "weekday"),
        "deaths-by-race": count("race_group"),
    }


def model_cremation(deaths):
    # A seeded random number splits the rows without the sort that randomSplit makes.
    rows = deaths.where("method_of_disposition IN ('B', 'C')").select(
        *CATEGORIES,
        (F.col("current_data_year") - 2010).alias("year"),
        (F.col("method_of_disposition") == "C").cast("double").alias("label"),
        (F.rand(100) < 0.3).alias("is_test"),
    )
    indexes, vectors = ([f"{name}_{suffix}" for name in CATEGORIES] for suffix in ("index", "vector"))
    rows = StringIndexer(inputCols=CATEGORIES, outputCols=indexes).fit(rows).transform(rows)
    rows = OneHotEncoder(inputCols=indexes, outputCols=vectors).fit(rows).transform(rows)
    rows = VectorAssembler(inputCols=[*vectors, "year"], outputCol="features").transform(rows)
    model = LogisticRegression().fit(rows.where("NOT is_test"))
    return BinaryClassificationEvaluator().evaluate(model.transform(rows.where("is_test")))


def study(args):
    # A code that is not in a map then gives a missing value.
    args.spark.conf.set("spark.sql.ansi.enabled", False)
    deaths = stored(args, clean(args), "deaths")
    tables = {name: rows_of(summary) for name, summary in summarize(deaths).items()}
    area = model_cremation(deaths)
    return lambda: {"tables": tables, "areaUnderRoc": area}
