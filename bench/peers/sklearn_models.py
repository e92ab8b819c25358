"""scikit-learn's models: read the Parquet, fit, and take a training metric."""

import numpy as np
from sklearn.cluster import KMeans
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LinearRegression, LogisticRegression
from sklearn.metrics import roc_auc_score

from arrays import features_of, start, training_rows  # noqa: F401


def linear(given):
    x, y = training_rows(given)
    model = LinearRegression().fit(x, y)
    model.score(x, y)
    return lambda: model.predict(features_of(given, given.heldOut)).tolist()


def classify(given, model):
    x, y = training_rows(given)
    roc_auc_score(y, model.fit(x, y).predict_proba(x)[:, 1])
    return lambda: model.predict_proba(features_of(given, given.heldOut))[:, 1].tolist()


def logistic(given):
    return classify(given, LogisticRegression(C=np.inf))


def forest(given):
    params = given.params
    model = RandomForestClassifier(
        n_estimators=params["treeCount"],
        max_leaf_nodes=params["maxLeaves"],
        max_depth=params["maxDepth"],
        min_samples_leaf=params["minRowsPerLeaf"],
        n_jobs=given.cores,
        random_state=0,
    )
    return classify(given, model)


def kmeans(given):
    params = given.params
    model = KMeans(params["k"], n_init=params["restarts"], max_iter=params["maxIterations"], tol=params["tolerance"], random_state=0)
    model.fit(features_of(given, given.file))
    return lambda: model.transform(features_of(given, given.heldOut)).min(axis=1).tolist()
