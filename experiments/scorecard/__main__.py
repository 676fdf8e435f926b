from experiments.study import FIGURES, Study

study = Study(__file__)
result = study.run("american")
study.keep_table("leaderboard", result.leaderboard[[*FIGURES, "type_1_at_equal_type_2"]])
columns = [
    "model_a",
    "model_b",
    "auc_difference",
    "difference_low",
    "difference_high",
    "p_delong_holm",
]
study.keep_table("comparisons", result.comparisons[columns])

points = result.table("points")
card = points[points["model"] == "scorecard"].drop(columns=["model", "category"])
study.keep_table("points", card.convert_dtypes())
