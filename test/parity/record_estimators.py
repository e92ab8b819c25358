"""Records scikit-learn's weighted logistic regression, k-means and PCA on the parity table, in estimators.json.
"""
import json
from pathlib import Path

import numpy as np
import sklearn
from sklearn.cluster import KMeans
from sklearn.decomposition import PCA
from sklearn.linear_model import LogisticRegression

HERE = Path(__file__).resolve().parent
packed = json.loads((HERE / "answers" / "models.json").read_text())["table"]
table = {name: np.array(text.split(" ")) for name, text in packed.items()}
table["flag"] = table["flag"].astype(int)
numbers = np.c_[table["a"], table["b"], table["noise"]].astype(float)
groups = table["group"][:, None] == np.array(["north", "east", "west"])


def weighted(target, weights, alpha):
    y = table[target]
    total = len(y) if weights == "balanced" else sum(weights.get(label, 1) for label in y.tolist())
    strength = 1 / (total * alpha) if alpha else np.inf
    model = LogisticRegression(C=strength, class_weight=weights, solver="newton-cg", tol=1e-13, max_iter=1000)
    terms = np.c_[numbers, groups[:, 1:]]
    scaled = (terms - terms.mean(0)) / terms.std(0, ddof=1)
    given = {"strategy": "BALANCED"}
    if weights != "balanced":
        given = {"labels": [{"label": label, "weight": weight} for label, weight in weights.items()]}
    probabilities = model.fit(scaled, y).predict_proba(scaled[:3]).ravel().tolist()
    return {"target": target, "classWeights": given, "alpha": alpha, "probabilities": probabilities}


def points(standardize):
    return np.c_[numbers / numbers.std(0, ddof=1) if standardize else numbers, groups]


def clusters(standardize):
    model = KMeans(3, n_init=200, tol=0, random_state=0).fit(points(standardize))
    sizes = np.bincount(model.labels_)
    order = np.argsort(-sizes)
    return {
        "standardize": standardize,
        "inertia": model.inertia_,
        "sizes": sizes[order].tolist(),
        "centers": np.ravel([points(False)[model.labels_ == k].mean(0) for k in order]).tolist(),
        "distances": model.transform(points(standardize)[:3]).min(1).tolist(),
    }


def components(standardize):
    given = points(standardize)
    model = PCA(3, svd_solver="full").fit(given)
    return {
        "standardize": standardize,
        "variances": model.explained_variance_.tolist(),
        "ratios": model.explained_variance_ratio_.tolist(),
        "loadings": model.components_.ravel().tolist(),
        "scores": model.transform(given[:2]).ravel().tolist(),
        "meanSquaredDistance": ((given - model.inverse_transform(model.transform(given))) ** 2).sum(1).mean(),
    }


answers = {
    "versions": {"scikit-learn": sklearn.__version__},
    "weighted": [
        weighted("flag", "balanced", 0),
        weighted("flag", {1: 5}, 0.1),
        weighted("kind", "balanced", 0.05),
        weighted("kind", {"x": 0.5, "y": 4}, 0),
    ],
    "clusters": [clusters(True), clusters(False)],
    "components": [components(True), components(False)],
}
(HERE / "answers" / "estimators.json").write_text(json.dumps(answers))
