"""Records the results of scikit-learn, statsmodels, SciPy and PySpark in answers/. See README.md."""
import json
import os
import runpy
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import scipy
import sklearn
import statsmodels.api as sm
from scipy import stats
from sklearn import metrics
from sklearn.linear_model import ElasticNet, LogisticRegression, Ridge

HERE = Path(__file__).resolve().parent
STUDIES = Path(os.environ.get("ASSAY_TEST_DATA", HERE.parents[2] / "shared/data")) / "case-studies"


def packed(table):
    """Each column as one line of text, which keeps the files short."""
    spell = lambda value: "null" if pd.isna(value) else str(value)
    return {name: " ".join(map(spell, np.asarray(values).tolist())) for name, values in table.items()}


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

TABLE = dict(a=a, b=b, noise=noise, group=group, amount=amount, flag=flag, kind=kind)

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


def trapezoids(truth, score):
    precisions, recalls, _ = metrics.precision_recall_curve(truth, score)
    precisions[-1] = precisions[-2]
    return metrics.auc(recalls, precisions)


def classification(y, probabilities):
    labels = np.unique(y)
    predicted = labels[probabilities.argmax(1)]
    is_binary = len(labels) == 2
    scored = [1] if is_binary else range(len(labels))
    average = "binary" if is_binary else "macro"
    precision, recall, f1, _ = metrics.precision_recall_fscore_support(y, predicted, average=average, zero_division=0)
    each = lambda figure: float(np.mean([figure(y == labels[k], probabilities[:, k]) for k in scored]))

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


def record_models():
    design = sm.add_constant(X)
    ols = sm.OLS(amount, design).fit()
    logit = sm.Logit(flag, design).fit(tol=1e-14, disp=0)
    multinomial = sm.MNLogit(kind, design).fit(tol=1e-14, disp=0)
    by_group = sm.Logit(flag, design[:, [0, 4, 5]]).fit(tol=1e-14, disp=0)
    both = lambda fit: np.c_[1 - fit.predict(), fit.predict()]
    quartiles = np.quantile(ols.resid, [0, 0.25, 0.5, 0.75, 1], method="inverted_cdf")
    few = sm.OLS(amount[:60], design[:60, :4]).fit().get_influence().resid_press

    return {
        "versions": {"scikit-learn": sklearn.__version__, "statsmodels": sm.__version__},
        "table": packed(TABLE),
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


def jackknife(figure, truth, first, second, freedom):
    """The 95% interval of a difference, by really leaving out each row in turn."""
    gap = lambda rows: figure(truth[rows], second[rows]) - figure(truth[rows], first[rows])
    every = np.arange(len(truth))
    gaps = np.array([gap(every != row) for row in every])
    reach = stats.t.ppf(0.975, freedom) * np.sqrt((len(truth) - 1) * gaps.var())
    return [gap(every), gap(every) - reach, gap(every) + reach]


def paired_t(first, second):
    return [np.mean(second - first), *stats.ttest_rel(second, first).confidence_interval()]


def compare_classifiers(truth, first, second):
    scored = [1] if first.shape[1] == 2 else range(first.shape[1])
    each = lambda area: lambda y, p: np.mean([area(y == k, p[:, k]) for k in scored])
    loss = lambda p: -np.log(p[np.arange(len(truth)), truth])
    freedom = np.bincount(truth).min() - 1
    by_class = lambda p: packed(dict(enumerate(p.T)))
    expected = {
        "LOG_LOSS": paired_t(loss(first), loss(second)),
        "AREA_UNDER_ROC": jackknife(each(metrics.roc_auc_score), truth, first, second, freedom),
        "AREA_UNDER_PR": jackknife(each(trapezoids), truth, first, second, freedom),
    }
    return {**packed({"truth": truth}), "first": by_class(first), "second": by_class(second), "expected": expected}


def record_comparison():
    rows, random = 80, np.random.default_rng(11)
    y = random.normal(10, 3, rows).round(2)
    first, second = [(y + random.normal(0, spread, rows)).round(2) for spread in (1.5, 1)]
    expected = {
        "RMSE": jackknife(metrics.root_mean_squared_error, y, first, second, rows - 1),
        "MAE": paired_t(abs(y - first), abs(y - second)),
        "R2": jackknife(metrics.r2_score, y, first, second, rows - 1),
    }

    def classifiers(classes, digits):
        truth = random.integers(0, classes, rows)
        scores = lambda skill: (skill * np.eye(classes)[truth] + random.normal(0, 1, (rows, classes))).round(digits)
        # Rounding keeps scores tied that the softmax would part in their last bit.
        models = [scipy.special.softmax(scores(skill), axis=1).round(6) for skill in (0.5, 1.5)]
        return compare_classifiers(truth, *models)

    return {
        "versions": {"scikit-learn": sklearn.__version__, "scipy": scipy.__version__},
        "regression": {"table": packed(dict(truth=y, first=first, second=second)), "expected": expected},
        "classification": {"binary": classifiers(2, 4), "tied": classifiers(2, 0), "multiclass": classifiers(3, 1)},
    }


def record_drift():
    random = np.random.default_rng(13)

    def sample(rows, shift):
        gaps = random.random(rows) < 0.05 + shift / 3
        return pd.DataFrame({
            "steady": random.normal(0, 1, rows).round(4),
            "shifted": random.normal(shift, 1, rows).round(4),
            "gappy": np.where(gaps, np.nan, random.exponential(5, rows).round(3)),
            "tied": random.poisson(1 + 2 * shift, rows),
            "city": random.choice(["Oslo", "Lima", "Pune", "Kyiv"], rows, p=[0.5 - shift / 4, 0.3, 0.2, shift / 4]),
        })

    def counts(old, new):
        if old.name == "city":
            return np.array([[*(column.value_counts()[old.unique()]), (~column.isin(old)).sum()] for column in (old, new)])
        edges = np.unique(np.quantile(old.dropna(), np.arange(1, 10) / 10, method="inverted_cdf"))
        common = [edge for edge in edges if (old == edge).sum() * 10 >= old.count()]
        bin_of = lambda column: np.where(column.isna(), 0, 1 + 2 * np.searchsorted(edges, column) + column.isin(common))
        table = np.array([np.bincount(bin_of(column), minlength=22) for column in (old, new)])
        return table[:, table.sum(0) > 0]

    def figures(old, new):
        table = counts(old, new)
        shares = np.where(table == 0, 1e-4, table / table.sum(1, keepdims=True))
        found = {
            "psi": np.sum((shares[1] - shares[0]) * np.log(shares[1] / shares[0])),
            "pValue": stats.chi2_contingency(table, correction=False, lambda_="log-likelihood").pvalue,
            "missingShare": new.isna().mean(),
            "referenceMissingShare": old.isna().mean(),
        }
        if old.name == "city":
            return {**found, "unseenShare": (~new.isin(old)).mean()}
        statistic = stats.ks_2samp(old.dropna(), new.dropna()).statistic
        return {**found, "ksStatistic": statistic, "mean": new.mean(), "referenceMean": old.mean()}

    reference, current = sample(203, 0), sample(150, 0.9)
    return {
        "versions": {"scipy": scipy.__version__},
        "reference": packed(reference),
        "current": packed(current),
        "expected": {name: figures(reference[name], current[name]) for name in reference},
    }


PROBABILITIES = [0.01, 0.05, 0.07, 0.1, 0.25, 0.3, 0.5, 0.55, 0.75, 0.9, 0.95, 0.99]
PENALTIES = [(0, 0, True), (0.1, 0, True), (0.04, 1, True), (0.05, 0.5, True), (0.1, 0, False), (0.01, 0.5, False)]
DURATIONS = [" PT1S", "PT1S ", "PT1S\n", *"""
    PT2H29M P1DT6H58M P2D PT0S P0D -PT0S pt1h30m PT90M PT36H +PT1M -PT6H3M PT-6H3M -PT-6H+3M P-1DT1S PT007S
    PT1.5S PT1,5S PT1.S PT-1.5S PT-0.5S -PT0.5S -PT-0.5S PT1M-0.25S PT0.000000001S PT1.123456789S P100000DT0.5S
    PT9223372036854775807S PT9223372036854775808S P106751991167300D P106751991167301D P99999999999999999999D
    P PT P1DT P1Dt T1H 1H P1H PT1D P1W P1M P1Y PT.5S PT1.5H P1.5D PT1.1234567890S PT1S1M PT1H1H --PT1S PT1e3S PT\u0661S
""".split()]


def spark_table(frame, numbers, texts, buckets):
    from pyspark.ml import feature, stat

    described = {row["summary"]: row for row in frame.describe(numbers).collect()}
    imputed = {
        strategy.upper(): feature.Imputer(inputCols=numbers, outputCols=[f"{name}_" for name in numbers])
        .setParams(strategy=strategy, relativeError=0).fit(frame).surrogateDF.first().asDict()
        for strategy in ["mean", "median", "mode"]
    }
    column, splits = buckets
    bucketed = feature.Bucketizer(inputCol=column, outputCol="bucket", splits=list(map(float, splits))).transform(frame)
    whole = [name for name in numbers if int(described["count"][name]) == frame.count()]
    vectors = feature.VectorAssembler(inputCols=whole, outputCol="x").transform(frame)
    matrix = lambda method: stat.Correlation.corr(vectors, "x", method).first()[0].toArray().tolist()
    return {
        "describe": {name: {key: float(row[name]) for key, row in described.items()} for name in numbers},
        "quantiles": dict(zip(numbers, frame.approxQuantile(numbers, PROBABILITIES, 0))),
        "imputed": imputed,
        "buckets": {"column": column, "splits": splits, "counts": sorted(bucketed.groupBy("bucket").count().collect())},
        "indexes": {name: feature.StringIndexer(inputCol=name, outputCol="i").fit(frame).labels for name in texts},
        "correlations": {"columns": whole, "pearson": matrix("pearson"), "spearman": matrix("spearman")},
    }


def spark_fits(frame, features, target, penalties, solver=None):
    """Linear regression if a solver is named, else logistic."""
    from pyspark.ml import classification, evaluation, feature, regression

    rows = feature.VectorAssembler(inputCols=features, outputCol="features").transform(frame).cache()
    for strength, ratio, standardize in penalties:
        params = dict(regParam=strength, elasticNetParam=ratio, standardization=standardize)
        shared = dict(params, labelCol=target, tol=1e-14, maxIter=500)
        if solver:
            model = regression.LinearRegression(solver=solver, **shared).fit(rows)
            figures = {"rmse": model.summary.rootMeanSquaredError, "r2": model.summary.r2}
        else:
            model = classification.LogisticRegression(**shared).fit(rows)
            judge = evaluation.BinaryClassificationEvaluator(labelCol=target, numBins=0)
            area = lambda name: judge.setMetricName(name).evaluate(model.transform(rows))
            figures = {"areaUnderRoc": area("areaUnderROC"), "areaUnderPr": area("areaUnderPR")}
        estimates = [model.intercept, *model.coefficients.toArray().tolist()]
        yield dict(features=features, target=target, solver=solver, **params, estimates=estimates, figures=figures)


def spark_pca(frame, features):
    from pyspark.ml import feature

    rows = feature.VectorAssembler(inputCols=features, outputCol="x").transform(frame)
    model = feature.PCA(k=3, inputCol="x", outputCol="y").fit(rows)
    return {"features": features, "shares": list(model.explainedVariance), "loadings": model.pc.toArray().T.tolist()}


def java_seconds(jvm, text):
    from pyspark.errors import PySparkException
    from py4j.protocol import Py4JJavaError

    try:
        duration = jvm.java.time.Duration.parse(text)
    except (Py4JJavaError, PySparkException):
        return None
    return (duration.getSeconds() * 10**9 + duration.getNano()) / 10**9


def record_spark():
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    from pyspark.sql import SparkSession

    settings = {"ui.enabled": "false", "driver.host": "127.0.0.1", "driver.bindAddress": "127.0.0.1"}
    settings.update({"sql.shuffle.partitions": "1", "ui.showConsoleProgress": "false"})
    options = {f"spark.{name}": value for name, value in settings.items()}
    spark = SparkSession.builder.master("local[1]").config(map=options).getOrCreate()
    spark.sparkContext.setLogLevel("ERROR")
    read = lambda path: spark.read.csv(str(path), header=True, inferSchema=True, escape='"').cache()

    random = np.random.default_rng(17)
    # Tied modes and frequencies, an even count, gaps, and values that lie on the edges of buckets.
    ties = dict(
        level=random.permutation([1, 2, 3, 5, 8] * 20),
        gappy=random.permutation([*random.normal(0, 5, 88).round(1), *[np.nan] * 12]),
        serial=random.permutation(100) + 0.5,
        word=random.permutation(["pear", "Pear", "apple", "Zebra", "10", "9x", "\u00e9clair", "fig", "fig", "_"] * 10),
    )
    with tempfile.TemporaryDirectory() as folder:
        for name, table in dict(ties=ties, generated=TABLE).items():
            pd.DataFrame(table).to_csv(f"{folder}/{name}.csv", index=False)
        tied, generated = read(f"{folder}/ties.csv"), read(f"{folder}/generated.csv")
        titanic, ships = read(STUDIES / "titanic.csv"), read(STUDIES / "cruise_ship_info.csv")
        sizes = ["Age", "Tonnage", "passengers", "length", "cabins", "passenger_density"]
        aboard, measures = ["Pclass", "SibSp", "Parch", "Fare"], ["a", "b", "noise"]
        fares = ("Fare", [0, 100, 200, 300, 400, "Infinity"])
        answers = {
            "versions": {"pyspark": spark.version, "java": spark._jvm.System.getProperty("java.version")},
            "ties": packed(ties),
            "probabilities": PROBABILITIES,
            "tables": {
                "ties": spark_table(tied, ["level", "gappy", "serial"], ["word"], ("level", [1, 2, 5, 8])),
                "titanic": spark_table(titanic, ["Age", *aboard], ["Sex", "Embarked"], fares),
                "ships": spark_table(ships, [*sizes, "crew"], ["Cruise_line"], ("Age", ["-Infinity", 10, 20, 48])),
            },
            "linear": {
                "generated": [
                    *spark_fits(generated, measures, "amount", PENALTIES, "auto"),
                    *spark_fits(generated, measures, "amount", PENALTIES[1:4], "l-bfgs"),
                ],
                "ships": [*spark_fits(ships, sizes, "crew", PENALTIES[:4], "auto")],
            },
            "logistic": {
                "generated": [*spark_fits(generated, measures, "flag", PENALTIES)],
                "titanic": [*spark_fits(titanic, aboard, "Survived", PENALTIES[:4])],
            },
            "pca": {"generated": spark_pca(generated, [*measures, "amount"]), "ships": spark_pca(ships, sizes)},
            "durations": [[text, java_seconds(spark._jvm, text)] for text in DURATIONS],
        }
    spark.stop()
    return answers


PARTS = {"models": record_models, "comparison": record_comparison, "drift": record_drift, "spark": record_spark}
SCRIPTS = ["estimators", "trees", "dbscan"]
for part in sys.argv[1:] or [*PARTS, *SCRIPTS]:
    if part in SCRIPTS:
        runpy.run_path(str(HERE / f"record_{part}.py"))
    else:
        (HERE / "answers" / f"{part}.json").write_text(json.dumps(PARTS[part](), allow_nan=False))
