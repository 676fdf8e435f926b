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
study.keep_table("by_size", result.table("breakdown").drop(columns="by"))
study.keep_table("coefficients", result.table("coefficients").drop(columns="sd_over_folds"))
study.keep_figure(result, "ladder_1", "ladder")
