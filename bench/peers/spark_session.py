"""A local Spark, set up for one machine."""

import os
import sys

from pyspark.sql import SparkSession


def start(given):
    os.environ["PYSPARK_PYTHON"] = sys.executable
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    settings = {
        "spark.driver.memory": f"{memory // 3 // 2**20}m",
        "spark.driver.extraJavaOptions": "-XX:+UseParallelGC",
        "spark.local.dir": given.scratch,
        "spark.sql.warehouse.dir": given.scratch,
        "spark.sql.shuffle.partitions": given.cores,
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.parquet.outputTimestampType": "TIMESTAMP_MICROS",
        "spark.ui.enabled": False,
        "spark.ui.showConsoleProgress": False,
    }
    given.spark = SparkSession.builder.master(f"local[{given.cores}]").config(map=settings).getOrCreate()
    if not given.isCold:
        # One small job, as the warm service has done.
        given.spark.range(1000).write.csv(f"{given.scratch}/warm-up.csv")
        small = given.spark.read.csv(f"{given.scratch}/warm-up.csv", schema="id long")
        stored(given, small, "warm-up").groupBy("id").count().collect()


def stored(given, frame, name):
    path = f"{given.scratch}/{name}"
    frame.write.parquet(path)
    return given.spark.read.parquet(path)


def rows_of(frame):
    return [list(row) for row in frame.collect()]
