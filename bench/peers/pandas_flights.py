"""The flight study in pandas, in memory, on Arrow's types. Lists of Python objects would not fit."""

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

DURATION = r"P(?:(?P<days>\d+)D)?T?(?:(?P<hours>\d+)H)?(?:(?P<minutes>\d+)M)?"


def to_distances(lists):
    numbers = pc.if_else(pc.equal(lists.values, "None"), None, lists.values).cast(pa.int64())
    return pa.ListArray.from_arrays(lists.offsets, numbers, mask=lists.is_null())


def typed_list(column):
    parts = column.str.split("||", regex=False)
    if column.name.endswith("Raw"):
        return parts.astype(pd.ArrowDtype(pa.list_(pa.timestamp("ms", "UTC"))))
    if column.name.endswith("Seconds"):
        return parts.astype(pd.ArrowDtype(pa.list_(pa.int64())))
    if column.name.endswith("Distance"):
        # A cast has no way to make "None" a missing element.
        arrow = pa.table({"lists": parts})["lists"]
        return pd.arrays.ArrowExtensionArray(pa.chunked_array(map(to_distances, arrow.chunks)))
    return parts


def fares_by(frame, key):
    groups = frame.groupby(key).agg(base=("baseFare", "mean"), total=("totalFare", "mean"), n=("totalFare", "size"))
    return groups.reset_index().values.tolist()


def study(args):
    flights = pd.read_csv(args.csv, engine="pyarrow", dtype_backend="pyarrow", keep_default_na=False, na_values=[""])
    segments = [name for name in flights if name.startswith("segments")]
    description = flights.drop(columns=segments).describe(include="all")

    # pandas cannot group by a list, so this goes by its text.
    by_cabin = fares_by(flights, "segmentsCabinCode")
    for name in segments:
        flights[name] = typed_list(flights[name])
    parts = flights["travelDuration"].str.extract(DURATION).replace("", "0").astype("int64[pyarrow]")
    flights["seconds"] = parts["days"] * 86400 + parts["hours"] * 3600 + parts["minutes"] * 60

    complete = flights.loc[flights.notna().all(axis=1), ["segmentsAirlineName", "baseFare", "totalFare"]]
    by_airline = fares_by(complete.explode("segmentsAirlineName"), "segmentsAirlineName")
    figures = ["count", "mean", "std", "min", "max"]
    return lambda: {
        "description": [[name, *map(float, description.loc[figures, name])] for name in args.described],
        "seconds": [[int(flights["seconds"].sum())]],
        "fares-by-cabin": [[cabins.split("||"), *fares] for cabins, *fares in by_cabin],
        "fares-by-airline-complete": by_airline,
    }
