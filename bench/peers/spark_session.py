"""A local Spark, set up for one machine."""

import os
import sys

from pyspark.sql import SparkSession


def start(args):
    os.environ["PYSPARK_PYTHON"] = sys.executable
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    settings = {
        "spark.driver.memory": f"{memory // 3 // 2**20}m",
        "spark.driver.extraJavaOptions": "-XX:+UseParallelGC",
        "spark.local.dir": args.scratch,
        "spark.sql.warehouse.dir": args.scratch,
        "spark.sql.shuffle.partitions": args.cores,
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.parquet.outputTimestampType": "TIMESTAMP_MICROS",
        "spark.ui.enabled": False,
        "spark.ui.showConsoleProgress": False,
    }
    args.spark = SparkSession.builder.master(f"local[{args.cores}]").config(map=settings).getOrCreate()
    if not args.isCold:
        # One small job, as the warm service has done.
        args.spark.range(1000).write.csv(f"{args.scratch}/warm-up.csv")
        small = args.spark.read.csv(f"{args.scratch}/warm-up.csv", schema="id long")
        stored(args, small, "warm-up").groupBy("id").count().collect()


def stored(args, frame, name):
    path = f"{args.scratch}/{name}"
    frame.write.parquet(path)
    return args.spark.read.parquet(path)


def rows_of(frame):
    return [list(row) for row in frame.collect()]
