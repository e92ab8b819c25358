"""Reads {"rows", "schema", "calls"} as JSON, and prints what PySpark returns for each call."""

import json
import sys
from typing import Any

from pyspark.sql import DataFrame, SparkSession, Window
from pyspark.sql import functions as F


def values_of(df: DataFrame, call: str) -> list[Any]:
    result = eval(call, {"F": F, "Window": Window, "df": df})
    if isinstance(result, DataFrame):
        return [row.n for row in result.collect()]
    if ".over(" in call:
        return [row.v for row in df.select("id", result.alias("v")).orderBy("id").collect()]
    return [row.v for row in df.select(result.alias("v")).collect()]


def main() -> None:
    request = json.load(sys.stdin)
    spark = (
        SparkSession.builder.master("local[1]")
        .config("spark.ui.enabled", "false")
        .config("spark.sql.shuffle.partitions", "1")
        .config("spark.sql.session.timeZone", "UTC")
        .getOrCreate()
    )
    records = F.from_json(F.lit(json.dumps(request["rows"])), f"array<struct<{request['schema']}>>")
    df = spark.range(1).select(F.inline(records)).cache()
    answers = {call: values_of(df, call) for call in request["calls"]}
    print(json.dumps(answers, default=lambda value: value.isoformat()))
    spark.stop()


main()
