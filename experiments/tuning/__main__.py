import json

from experiments.study import Study, with_caveat

study = Study(__file__)
for config in ("mlp_variants", "tuned"):
    result = study.run(config)
    board = result.leaderboard[["data", "model", "roc_auc", "roc_auc_low", "roc_auc_high"]]
    facts = {
        name: json.loads((part.folder / "run.json").read_bytes())["models"]
        for name, part in result.parts.items()
    }
    seconds = [round(facts[line.data][line.model]["seconds"]) for line in board.itertuples()]
    study.keep_table(config, with_caveat(board.assign(core_seconds=seconds)))
    study.keep_figure(result, "across", config)
