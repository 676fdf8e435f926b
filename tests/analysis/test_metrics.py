import numpy as np
import pandas as pd
import pytest
from scipy.stats import ks_2samp
from sklearn import metrics as reference

from benchmark.analysis.confusion import confusion
from benchmark.analysis.ranking import Ranking
from tests.helpers import quick_run

# tp, fn, fp, tn, then accuracy and both errors in percent, as the regional studies print them.
PRINTED = [
    (207, 47, 47, 71, "75 19 40"),
    (237, 58, 65, 53, "70 20 55"),
    (104, 56, 37, 71, "65 35 34"),
    (114, 4, 71, 11, "63 3 87"),
    (10, 137, 5, 85, "40 93 6"),
    (8, 139, 1, 89, "41 95 1"),
    (7, 22, 6, 45, "65 76 12"),
    (169, 70, 93, 152, "66.32 29.29 37.96"),
    (351, 149, 253, 247, "59.8 29.8 50.6"),
    (266, 234, 147, 353, "61.9 46.8 29.4"),
    (109, 31, 34, 105, "76.7 22.1 24.5"),
]


@pytest.mark.parametrize(("tp", "fn", "fp", "tn", "printed"), PRINTED)
def test_the_studies_confusion_tables(tp, fn, fp, tn, printed):
    found = confusion(
        np.repeat([0, 1, 1, 0], [tp, fn, fp, tn]), np.repeat([1, 1, 0, 0], [tp, fn, fp, tn])
    )
    assert [found[count] for count in ("tp", "fn", "fp", "tn")] == [tp, fn, fp, tn]
    for name, text in zip(
        ("accuracy", "type_1_error", "type_2_error"), printed.split(), strict=True
    ):
        assert (
            abs(100 * found[name] - float(text)) <= 0.5 * 10 ** -len(text.partition(".")[2]) + 1e-9
        )


def test_type_1_at_an_equal_type_2_splits_ties():
    curve = Ranking(np.array([3.0, 2, 2, 1]), np.array([1, 1, 0, 0])).curve()
    assert [curve.type_1_at(type_2) for type_2 in (0, 0.25, 0.5, 0.9)] == [0.5, 0.25, 0, 0]


def test_the_leaderboard_follows_from_the_stored_predictions(panel):
    models = ["zmijewski", "kralicek_quicktest", "fp_rating", "chesser", "logit"]
    panel.loc[::50, "current_assets"] = None
    result = quick_run(panel, models, validation={"folds": 3, "repeats": 2}, cost_ratio=20)
    board, predictions = result.leaderboard.set_index("model"), result.predictions
    assert predictions.groupby(["row", "repeat"])["fold"].nunique().max() == 1
    listed_apart = set(board.index[~board["ranked"]])
    assert listed_apart == {"chesser", "fp_rating"}
    common = predictions["row"][predictions["model"] == "zmijewski"]
    for name, own in predictions.groupby("model"):
        expected = pd.DataFrame(
            {
                "n_scored": len(part),
                "fn": ((part.label == 1) & (part.verdict == 0)).sum(),
                "accuracy": reference.accuracy_score(part.label, part.verdict),
                "balanced_accuracy": reference.balanced_accuracy_score(part.label, part.verdict),
                "sensitivity": reference.recall_score(part.label, part.verdict),
                "specificity": reference.recall_score(part.label, part.verdict, pos_label=0),
                "roc_auc": reference.roc_auc_score(part.label, part.risk),
                "gini": 2 * reference.roc_auc_score(part.label, part.risk) - 1,
                "ks": ks_2samp(part.risk[part.label == 1], part.risk[part.label == 0]).statistic,
                "average_precision": reference.average_precision_score(part.label, part.risk),
                "brier": ((part.probability - part.label) ** 2).mean(),
                "accuracy_all_solvent": 1 - part.label.mean(),
            }
            for _, part in own.groupby("repeat")
        ).mean()
        np.testing.assert_allclose(
            board.loc[name, expected.index].astype(float), expected, err_msg=name
        )
        if name not in listed_apart:
            shared = own[own["row"].isin(common)]
            cost = 20 * (shared.label > shared.verdict) + (shared.label < shared.verdict)
            assert board.loc[name, "expected_cost"] == pytest.approx(cost.mean())
    by_year = result.table("breakdown").query(
        "by == 'year' and group == '2020' and model == 'zmijewski'"
    )
    own = predictions[
        (predictions["model"] == "zmijewski")
        & (panel["year"].to_numpy()[predictions["row"]] == 2020)
    ]
    assert by_year["roc_auc"].item() == pytest.approx(reference.roc_auc_score(own.label, own.risk))


def test_repeats_never_count_as_new_rows(panel):
    once, often = (
        quick_run(panel, ["bex", "zmijewski"], validation={"repeats": n}) for n in (1, 4)
    )
    pd.testing.assert_frame_equal(once.comparisons, often.comparisons)
    pd.testing.assert_frame_equal(
        *(result.leaderboard.filter(regex="_low|_high|n_scored") for result in (once, often))
    )
