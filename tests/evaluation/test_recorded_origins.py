"""A run stores who wrote each formula and what each model was fitted with."""

import json

from tests.helpers import quick_run


def test_renamed_learners_still_meet_on_the_ladder(panel):
    own = {"weights": {"current_ratio": 1}, "link": "logit"}
    result = quick_run(
        panel,
        [
            "zmijewski",
            {"own": {"formula": own}},
            {"logit": {"name": "few", "inputs": "zmijewski"}},
            {"logit": {"name": "many"}},
            {"bayes": {"classifier": "sklearn.naive_bayes.GaussianNB"}},
        ],
    )
    stored = json.loads((result.folder / "run.json").read_text("utf-8"))["models"]
    assert stored["own"]["written_by_user"] is True
    assert stored["zmijewski"]["written_by_user"] is False
    assert stored["few"]["learner"] == stored["many"]["learner"] == "logit"
    assert stored["bayes"]["learner"] == "sklearn.naive_bayes.GaussianNB"
    assert result.table("ladder")["model"].tolist() == ["zmijewski", "few", "many"]
