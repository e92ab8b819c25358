"""scikit-learn's models: read the Parquet, fit, and take a training metric."""

import numpy as np
from sklearn.cluster import KMeans
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LinearRegression, LogisticRegression
from sklearn.metrics import roc_auc_score

from arrays import features_of, start, training_rows  # noqa: F401


def linear(args):
    x, y = training_rows(args)
    model = LinearRegression().fit(x, y)
    model.score(x, y)
    return lambda: model.predict(features_of(args, args.heldOut)).tolist()


def classify(args, model):
    x, y = training_rows(args)
    roc_auc_score(y, model.fit(x, y).predict_proba(x)[:, 1])
    return lambda: model.predict_proba(features_of(args, args.heldOut))[:, 1].tolist()


def logistic(args):
    return classify(args, LogisticRegression(C=np.inf))


def forest(args):
    params = args.params
    model = RandomForestClassifier(
        n_estimators=params["treeCount"],
        max_leaf_nodes=params["maxLeaves"],
        max_depth=params["maxDepth"],
        min_samples_leaf=params["minRowsPerLeaf"],
        n_jobs=args.cores,
        random_state=0,
    )
    return classify(args, model)


def kmeans(args):
    params = args.params
    model = KMeans(params["k"], n_init=params["restarts"], max_iter=params["maxIterations"], tol=params["tolerance"], random_state=0)
    model.fit(features_of(args, args.file))
    return lambda: model.transform(features_of(args, args.heldOut)).min(axis=1).tolist()
