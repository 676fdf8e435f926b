import pandas as pd

from experiments.study import FIGURES, Study

study = Study(__file__)
result = study.run("scores")
study.keep_table("leaderboard", result.leaderboard[["data", *FIGURES, "stand_ins"]])
zones = pd.concat(
    {name: part.table("zones") for name, part in result.parts.items()}, names=["data"]
)
study.keep_table("zones", zones.reset_index(level="data"))
study.keep_beside_published(
    result.leaderboard.query("data in ['Polish', 'American']"),
    ["Mujkić and Novaković", "Primorac 2022"],
)
study.keep_figure(result, "across", "auc")
study.keep_figure(
    result.parts["Polish"], "altman_z_private/distribution", "polish_z_private_distribution"
)
