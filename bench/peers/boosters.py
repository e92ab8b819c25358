"""LightGBM and XGBoost: read the Parquet, fit, and take a training metric from the scores that they hold."""

import lightgbm
import xgboost

from arrays import features_of, start, training_rows  # noqa: F401


def light_gbm(args):
    params = args.params
    settings = {
        "objective": "binary",
        "metric": "auc",
        "num_leaves": params["maxLeaves"],
        "max_bin": params["maxBins"],
        "min_data_in_leaf": params["minRowsPerLeaf"],
        "learning_rate": params["learningRate"],
        "lambda_l2": params["l2"],
        "num_threads": args.cores,
        "verbosity": -1,
    }
    rows = lightgbm.Dataset(*training_rows(args))
    model = lightgbm.train(settings, rows, params["treeCount"], keep_training_booster=True)
    model.eval_train()
    return lambda: model.predict(features_of(args, args.heldOut)).tolist()


def xg_boost(args):
    params = args.params
    settings = {
        "objective": "binary:logistic",
        "eval_metric": "auc",
        "tree_method": "hist",
        "grow_policy": "lossguide",
        "max_depth": 0,
        "max_leaves": params["maxLeaves"],
        "max_bin": params["maxBins"],
        "eta": params["learningRate"],
        "lambda": params["l2"],
        "nthread": args.cores,
    }
    rows = xgboost.QuantileDMatrix(*training_rows(args), max_bin=params["maxBins"], nthread=args.cores)
    model = xgboost.Booster(settings, [rows])
    # Not xgboost.train, which drops the training rows' scores before they can be read.
    for number in range(params["treeCount"]):
        model.update(rows, number)
    model.eval(rows)
    return lambda: model.inplace_predict(features_of(args, args.heldOut)).tolist()
