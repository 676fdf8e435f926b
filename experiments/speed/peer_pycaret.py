"""The same job in PyCaret 3.3.2, run by the Python of its own venv.

Usage: python peer_pycaret.py 5year.arff
"""

import sys

import pandas as pd
from pycaret.classification import compare_models, pull, setup
from scipy.io import arff

NAMES = {"lr": "logit", "rf": "random_forest", "xgboost": "xgboost", "mlp": "mlp"}


def main(path: str) -> None:
    firms = pd.DataFrame(arff.loadarff(path)[0]).astype({"class": int})
    # PyCaret insists on a hold-out set.
    # A small one leaves its folds nearly the same rows as everyone else's.
    setup(
        firms,
        target="class",
        train_size=0.99,
        normalize=True,
        fold=5,
        session_id=0,
        log_experiment=True,
        html=False,
        verbose=False,
    )
    compare_models(include=list(NAMES), sort="AUC", verbose=False)
    for name, auc in pull()["AUC"].items():
        print(f"AUC {NAMES[name]} {auc:.3f}")


if __name__ == "__main__":
    main(sys.argv[1])
