"""Records what scikit-learn and statsmodels answer on a small generated table, in answers.json.

Run it with numpy, pandas, scikit-learn 1.8+ and statsmodels installed, then format the output with Prettier.
"""
import json
from pathlib import Path

import numpy as np
import pandas as pd
import sklearn
import statsmodels.api as sm
from sklearn import metrics
from sklearn.linear_model import ElasticNet, LogisticRegression, Ridge

ROWS = 240
random = np.random.default_rng(7)
a = random.normal(50, 10, ROWS).round(2)
b = (0.02 * a + random.normal(0, 0.2, ROWS)).round(3)
noise = random.normal(0, 300, ROWS).round(1)
group = random.choice(["north", "east", "west"], ROWS, p=[0.5, 0.3, 0.2])
signal = 0.12 * (a - 50) - 2 * (b - 1) + 0.9 * (group == "east")
amount = (3 + 2 * signal + random.normal(0, 0.5, ROWS)).round(3)
flag = (signal + random.logistic(0, 1, ROWS) > 0.8).astype(int)
scores = np.c_[signal, 0 * signal, 0.5 * (group == "west") - signal] + random.gumbel(0, 1, (ROWS, 3))
kind = np.array(["x", "y", "z"])[scores.argmax(1)]

X = pd.DataFrame({"a": a, "b": b, "noise": noise, "group=east": group == "east", "group=west": group == "west"})
X = X.astype(float).to_numpy()


def inference(fit):
    flat = lambda values: np.asarray(values).T.ravel().tolist()
    return {"estimate": flat(fit.params), "stdError": flat(fit.bse), "pValue": flat(fit.pvalues)}


def penalized(target, alpha, ratio, standardize):
    y = {"amount": amount, "flag": flag, "kind": kind}[target]
    scale = X.std(0, ddof=1) if standardize else np.ones(X.shape[1])
    if target != "amount":
        solver = "saga" if ratio else "newton-cg"
        model = LogisticRegression(C=1 / (ROWS * alpha), l1_ratio=ratio, solver=solver, tol=1e-13, max_iter=10**6)
    elif ratio:
        model = ElasticNet(alpha=alpha, l1_ratio=ratio, tol=1e-14, max_iter=10**6)
    else:
        model = Ridge(alpha=ROWS * alpha)
    model.fit((X - X.mean(0)) / scale, y)
    slopes = np.atleast_2d(model.coef_) / scale
    intercepts = model.intercept_ - slopes @ X.mean(0)
    if target == "kind":
        intercepts -= intercepts.mean()  # Only their differences are determined.
    params = {"alpha": alpha, "l1Ratio": ratio, "standardize": standardize}
    return {"target": target, "params": params, "estimate": np.c_[intercepts, slopes].ravel().tolist()}


def classification(y, probabilities):
    labels = np.unique(y)
    predicted = labels[probabilities.argmax(1)]
    is_binary = len(labels) == 2
    judged = [1] if is_binary else range(len(labels))
    average = "binary" if is_binary else "macro"
    precision, recall, f1, _ = metrics.precision_recall_fscore_support(y, predicted, average=average, zero_division=0)
    each = lambda figure: float(np.mean([figure(y == labels[k], probabilities[:, k]) for k in judged]))

    def trapezoids(truth, score):
        precisions, recalls, _ = metrics.precision_recall_curve(truth, score)
        precisions[-1] = precisions[-2]
        return metrics.auc(recalls, precisions)

    figures = {
        "accuracy": metrics.accuracy_score(y, predicted),
        "precision": precision,
        "recall": recall,
        "f1": f1,
        "logLoss": metrics.log_loss(y, probabilities),
        "areaUnderRoc": each(metrics.roc_auc_score),
        "areaUnderPr": each(trapezoids),
        "averagePrecision": each(metrics.average_precision_score),
    }
    return {"figures": figures, "confusionMatrix": metrics.confusion_matrix(y, predicted).tolist()}


design = sm.add_constant(X)
ols = sm.OLS(amount, design).fit()
logit = sm.Logit(flag, design).fit(tol=1e-14, disp=0)
multinomial = sm.MNLogit(kind, design).fit(tol=1e-14, disp=0)
by_group = sm.Logit(flag, design[:, [0, 4, 5]]).fit(tol=1e-14, disp=0)
both = lambda fit: np.c_[1 - fit.predict(), fit.predict()]
quartiles = np.quantile(ols.resid, [0, 0.25, 0.5, 0.75, 1], method="inverted_cdf")
few = sm.OLS(amount[:60], design[:60, :4]).fit().get_influence().resid_press

answers = {
    "versions": {"scikit-learn": sklearn.__version__, "statsmodels": sm.__version__},
    "table": {
        name: " ".join(map(str, values.tolist()))
        for name, values in dict(a=a, b=b, noise=noise, group=group, amount=amount, flag=flag, kind=kind).items()
    },
    "inference": {"amount": inference(ols), "flag": inference(logit), "kind": inference(multinomial)},
    "penalized": [
        penalized(target, alpha, ratio, standardize)
        for target in ["amount", "flag", "kind"]
        for alpha, ratio, standardize in [(0.1, 0, True), (0.04, 1, True), (0.05, 0.5, True), (0.1, 0, False)]
    ]
    + [penalized("amount", 0.05, 0.7, False)],
    "regression": {
        "rmse": metrics.root_mean_squared_error(amount, ols.predict()),
        "mae": metrics.mean_absolute_error(amount, ols.predict()),
        "r2": ols.rsquared,
    },
    "residuals": {"stddev": ols.resid.std(ddof=1), **dict(zip(["min", "q1", "median", "q3", "max"], quartiles))},
    "leaveOneOut": {"mean": np.abs(few).mean(), "stddev": np.abs(few).std(ddof=1)},
    "classification": {
        "binary": classification(flag, both(logit)),
        "tied": classification(flag, both(by_group)),
        "multiclass": classification(kind, multinomial.predict()),
    },
}
Path(__file__).with_name("answers.json").write_text(json.dumps(answers))
