import pandas as pd

import benchmark
from experiments.study import FIGURES, Study

study = Study(__file__)
result = study.run("slovak")
study.keep_table("leaderboard", result.leaderboard[["data", *FIGURES]])
pairs = result.comparisons.query("model_a == 'mlp' or model_b == 'mlp'")
study.keep_table(
    "against_mlp", pairs[["data", "model_a", "model_b", "n", "auc_difference", "p_delong_holm"]]
)
study.keep_beside_published(result.leaderboard, ["Ćorić 2024 (in sample)"])
study.keep_figure(result, "across", "auc")

described = benchmark.describe(
    study.folder / "slovak.yaml", out=study.folder / "runs" / "describe", quiet=True
)
for name in ("tests", "logits"):
    tables = pd.concat(
        {data: part.table(name) for data, part in described.parts.items()}, names=["data"]
    )
    study.keep_table(name, tables.reset_index(level="data"))
