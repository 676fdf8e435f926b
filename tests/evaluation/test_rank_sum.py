"""The ladder's rung of equally weighted ranks."""

import numpy as np
from scipy.stats import percentileofscore

from tests.helpers import quick_run


def test_it_adds_ranks_among_the_training_rows_in_the_usual_directions(panel):
    validation = {"scheme": "out_of_time", "test_from": 2022}
    result = quick_run(panel, [{"zmijewski": {"ladder": ["ranks"]}}], validation=validation)
    ours = result.predictions.query("model == 'zmijewski_ranks'").set_index("row")["risk"]

    signed = [
        -panel["net_income"] / panel["total_assets"],
        panel["total_liabilities"] / panel["total_assets"],
        # Zmijewski's own weight has the other sign.
        -panel["current_assets"] / panel["current_liabilities"],
    ]
    expected = 0
    for ratio in signed:
        expected += percentileofscore(ratio[panel["year"] < 2022], ratio[ours.index]) / 100 - 0.5
    np.testing.assert_allclose(ours, expected, atol=0.006)
    assert result.table("ladder")["model"].tolist()[-1] == "zmijewski_ranks"
    assert result.conclusion.answer == "not_compared"
