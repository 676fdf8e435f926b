"""What a careful researcher would write without insolbench.

Usage: python peer_plain.py 5year.arff
"""

import sys

import mlflow
import pandas as pd
from scipy.io import arff
from sklearn.ensemble import RandomForestClassifier
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import StratifiedKFold, cross_validate
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from xgboost import XGBClassifier


def main(path: str) -> None:
    X = pd.DataFrame(arff.loadarff(path)[0])
    y = X.pop("class").astype(int)
    models = {
        "logit": make_pipeline(
            SimpleImputer(strategy="median"), StandardScaler(), LogisticRegression(max_iter=1000)
        ),
        "random_forest": make_pipeline(
            SimpleImputer(strategy="median"), RandomForestClassifier(300, random_state=0)
        ),
        "xgboost": XGBClassifier(n_estimators=400, learning_rate=0.05, random_state=0),
        "mlp": make_pipeline(
            SimpleImputer(strategy="median"), StandardScaler(), MLPClassifier(random_state=0)
        ),
    }
    mlflow.set_tracking_uri("sqlite:///mlflow.db")
    folds = StratifiedKFold(5, shuffle=True, random_state=0)
    with mlflow.start_run():
        for name, model in models.items():
            found = cross_validate(
                model, X, y, cv=folds, scoring=["roc_auc", "accuracy"], n_jobs=-1
            )
            with mlflow.start_run(run_name=name, nested=True):
                mlflow.log_metrics({key: values.mean() for key, values in found.items()})
            print(f"AUC {name} {found['test_roc_auc'].mean():.3f}")


if __name__ == "__main__":
    main(sys.argv[1])
