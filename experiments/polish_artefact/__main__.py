import pandas as pd

import benchmark
from benchmark.results.record import read_run_record
from experiments.study import FIGURES, Study, with_caveat


def without_suspects(result: benchmark.Result) -> pd.DataFrame:
    again = read_run_record(result.folder).without_suspects
    if again is None:
        raise SystemExit("The run has no answer without the suspects.")
    row = again.model_dump(mode="json", include={"learner", "roc_auc", "answer"})
    return pd.DataFrame([row | {"columns": " ".join(again.columns)}])


study = Study(__file__)
result = study.run("polish")
flags = result.audit.query("check == 'recording_artefacts'")
flags_alone = pd.DataFrame({"model": "recording flags alone", "roc_auc": flags["value"]})
board = pd.concat([flags_alone, result.leaderboard[FIGURES]]).assign(data="Polish")
study.keep_table("leaderboard", with_caveat(board)[[*FIGURES, "caveat"]].convert_dtypes())
study.keep_table("audit", result.audit.query("severity == 'warning'"))
study.keep_table("without_suspects", without_suspects(result))
study.keep_table(
    "comparisons", result.comparisons[["model_a", "model_b", "auc_difference", "p_delong_holm"]]
)
study.keep_figure(result, "leaderboard", "auc")
