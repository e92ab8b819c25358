"""Records small scikit-learn trees, and the table they were grown on, in trees.json."""
import json
from pathlib import Path

import numpy as np
import sklearn
from sklearn.ensemble import HistGradientBoostingClassifier, HistGradientBoostingRegressor
from sklearn.tree import DecisionTreeClassifier, DecisionTreeRegressor

ROWS = 1200
random = np.random.default_rng(3)
# Quarters are exact in the single precision that scikit-learn's trees use, and few enough for a bin each.
x = random.integers(-100, 100, (ROWS, 4)) / 4
signal = np.sin(x[:, 0] / 8) + x[:, 1] * x[:, 2] / 400 + x[:, 3] / 50 + random.normal(0, 0.3, ROWS)
targets = dict(amount=signal.round(3), flag=(signal > 0.3) * 1, kind=np.digitize(signal, [-0.5, 0.6]))
line = lambda values: " ".join(map(str, np.ravel(values).tolist()))


def splits(tree, node=0):
    if tree.children_left[node] < 0:
        return [f"leaf:{tree.n_node_samples[node]}"]
    below = splits(tree, tree.children_left[node]) + splits(tree, tree.children_right[node])
    return [f"x{tree.feature[node]}<={tree.threshold[node]:g}"] + below


def outputs(model):
    return line(model.predict_proba(x[:20]) if hasattr(model, "predict_proba") else model.predict(x[:20]))


trees, boosted = [], []
for target, weights in [("amount", None), ("flag", None), ("kind", None), ("flag", [0.5, 1.75]), ("kind", [2.25, 0.5, 1])]:
    y = targets[target]
    by_row = np.array(weights)[y] if weights else None
    Tree = DecisionTreeRegressor if target == "amount" else DecisionTreeClassifier
    for params, limit in [({"maxDepth": 3}, {"max_depth": 3}), ({"maxLeaves": 10}, {"max_leaf_nodes": 10})]:
        model = Tree(min_samples_leaf=15, random_state=0, **limit).fit(x, y, by_row)
        trees.append(dict(target=target, weights=weights, params=params, splits=" ".join(splits(model.tree_)), outputs=outputs(model)))
    Boosted = HistGradientBoostingRegressor if target == "amount" else HistGradientBoostingClassifier
    model = Boosted(max_iter=8, max_leaf_nodes=6, l2_regularization=1, early_stopping=False).fit(x, y, by_row)
    boosted.append(dict(target=target, weights=weights, outputs=outputs(model)))

answers = dict(
    version=sklearn.__version__,
    features=[line(column) for column in x.T],
    targets={name: line(values) for name, values in targets.items()},
    trees=trees,
    boosted=boosted,
)
(Path(__file__).parent / "answers" / "trees.json").write_text(json.dumps(answers, indent=2) + "\n")
