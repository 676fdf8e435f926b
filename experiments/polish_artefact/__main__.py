import pandas as pd

from experiments.study import FIGURES, Study, with_caveat

study = Study(__file__)
result = study.run("polish")
flags = result.audit.query("check == 'recording_artefacts'")
flags_alone = pd.DataFrame({"model": "recording flags alone", "roc_auc": flags["value"]})
board = pd.concat([flags_alone, result.leaderboard[FIGURES]]).assign(data="Polish")
study.keep_table("leaderboard", with_caveat(board)[[*FIGURES, "caveat"]].convert_dtypes())
study.keep_table("audit", flags)
study.keep_table(
    "comparisons", result.comparisons[["model_a", "model_b", "auc_difference", "p_delong_holm"]]
)
study.keep_figure(result, "leaderboard", "auc")
