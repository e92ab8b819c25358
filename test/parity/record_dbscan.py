"""Records scikit-learn's DBSCAN labels in dbscan.json. The tests make the same points."""
import json
from pathlib import Path

import numpy as np
from sklearn.cluster import DBSCAN


def points(seed, count, width, grid):
    state, values = seed, []
    for _ in range(3 + count * width):
        state = state * 48271 % 2147483647
        values.append(state / 2147483647)
    values = np.array(values[3:]).reshape(count, width)
    return np.floor(values * grid) if grid else values


cases = []
for seed, count, width, grid, metric, eps, min_points, standardize in [
    (1, 400, 2, 0, "EUCLIDEAN", 0.2, 5, True),
    (2, 400, 3, 0, "MANHATTAN", 0.7, 6, True),
    (3, 400, 2, 24, "EUCLIDEAN", 1, 4, False),
    (4, 400, 3, 12, "MANHATTAN", 2, 7, False),
    (5, 200, 1, 0, "EUCLIDEAN", 0.01, 1, False),
]:
    x = points(seed, count, width, grid)
    if standardize:
        x = (x - x.mean(0)) / x.std(0, ddof=1)
    fit = DBSCAN(eps=eps, min_samples=min_points, metric=metric.lower()).fit(x)
    cases.append({
        "data": {"seed": seed, "count": count, "width": width, "grid": grid},
        "options": {"metric": metric, "eps": eps, "minPoints": min_points, "standardize": standardize},
        "labels": " ".join(map(str, fit.labels_)),
        "cores": "".join(map(str, np.isin(np.arange(count), fit.core_sample_indices_).astype(int))),
    })
(Path(__file__).parent / "answers" / "dbscan.json").write_text(json.dumps(cases, indent=2) + "\n")
