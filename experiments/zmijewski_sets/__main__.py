import pandas as pd

from experiments.study import FIGURES, Study

study = Study(__file__)
result = study.run("sets")
study.keep_table("leaderboard", result.leaderboard[["data", *FIGURES]])
refits = pd.concat(
    {name: part.table("coefficients") for name, part in result.parts.items()}, names=["data"]
)
study.keep_table("coefficients", refits.reset_index(level="data"))
pairs = result.comparisons.query("model_a == 'zmijewski' or model_b == 'zmijewski'")
study.keep_table(
    "against_original", pairs[["data", "model_a", "model_b", "auc_difference", "p_delong_holm"]]
)
study.keep_beside_published(result.leaderboard, ["Miličić 2024"])
study.keep_figure(result, "across", "auc")
