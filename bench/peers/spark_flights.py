"""The flight study in PySpark. The CSV is read once, into typed Parquet."""

from pyspark.sql import functions as F

from spark_session import rows_of, start, stored  # noqa: F401

PLAIN = """legId string, searchDate date, flightDate date, startingAirport string, destinationAirport string,
    fareBasisCode string, travelDuration string, elapsedDays int, isBasicEconomy boolean, isRefundable boolean,
    isNonStop boolean, baseFare double, totalFare double, seatsRemaining int, totalTravelDistance int"""
SEGMENTS = {
    "segmentsDepartureTimeEpochSeconds": "long",
    "segmentsDepartureTimeRaw": "timestamp",
    "segmentsArrivalTimeEpochSeconds": "long",
    "segmentsArrivalTimeRaw": "timestamp",
    "segmentsArrivalAirportCode": "string",
    "segmentsDepartureAirportCode": "string",
    "segmentsAirlineName": "string",
    "segmentsAirlineCode": "string",
    "segmentsEquipmentDescription": "string",
    "segmentsDurationInSeconds": "long",
    "segmentsDistance": "long",
    "segmentsCabinCode": "string",
}


def duration_part(letter):
    return F.coalesce(F.regexp_extract("travelDuration", rf"(\d+){letter}", 1).cast("long"), F.lit(0))


def study(args):
    # A cast then makes "None" a missing value, with no exception thrown.
    args.spark.conf.set("spark.sql.ansi.enabled", False)
    schema = ", ".join([PLAIN, *(f"{name} string" for name in SEGMENTS)])
    raw = args.spark.read.csv(args.csv, schema=schema, header=True)
    lists = {name: F.split(name, r"\|\|").cast(f"array<{kind}>") for name, kind in SEGMENTS.items()}
    seconds = duration_part("D") * 86400 + duration_part("H") * 3600 + duration_part("M") * 60
    flights = stored(args, raw.withColumns({**lists, "seconds": seconds}), "flights")

    figures = []
    for name, kind in flights.dtypes:
        if kind in ("int", "bigint", "double"):
            quartiles = F.percentile_approx(name, [0.25, 0.5, 0.75], 1000)
            figures.append(F.struct(F.count(name), F.mean(name), F.stddev(name), F.min(name), F.max(name), quartiles).alias(name))
        elif name not in SEGMENTS:
            figures.append(F.struct(F.count(name), F.approx_count_distinct(name)).alias(name))
    description = flights.agg(*figures).first()

    fares = [F.mean("baseFare"), F.mean("totalFare"), F.count("*")]
    by_cabin = rows_of(flights.groupBy("segmentsCabinCode").agg(*fares))
    legs = flights.dropna().withColumn("airline", F.explode("segmentsAirlineName"))
    by_airline = rows_of(legs.groupBy("airline").agg(*fares))
    return lambda: {
        "description": [[name, *description[name][:5]] for name in args.described],
        "seconds": rows_of(flights.agg(F.sum("seconds"))),
        "fares-by-cabin": by_cabin,
        "fares-by-airline-complete": by_airline,
    }
