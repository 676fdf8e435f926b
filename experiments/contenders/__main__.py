import pandas as pd
from matplotlib.figure import Figure

from benchmark.analysis.mean_ranks import mean_ranks
from benchmark.reporting.drawing import BLUE, ORANGE, house_style
from experiments.study import FIGURES, Study

BEST_SCORE = "best published score"


def learners_and_best_score(boards):
    ranked = boards[boards["ranked"]]
    best_scores = ranked[ranked["family"] == "score"].groupby("data", sort=False).head(1)
    learners = ranked[ranked["family"] == "learner"]
    return pd.concat([learners, best_scores.assign(score=best_scores["model"], model=BEST_SCORE)])


def draw(shown, order, path):
    figure = Figure(figsize=(9, 5.6), layout="constrained")
    panels = figure.subplots(2, 3, sharex=True, sharey=True).flat
    for axes, (data, board) in zip(panels, shown.groupby("data", sort=False), strict=True):
        board = board.set_index("model").loc[order]
        colours = [ORANGE if model == BEST_SCORE else BLUE for model in order]
        axes.hlines(order, board["roc_auc_low"], board["roc_auc_high"], colours)
        axes.scatter(board["roc_auc"], order, color=colours, s=16)
        title = "Polish, without the artefact's columns" if data == "Polish" else data
        axes.set_title(f"{title}\n(best score: {board.loc[BEST_SCORE, 'score']})", size=9)
        axes.set_axisbelow(True)
        axes.grid(axis="x", color="0.9")
    axes.invert_yaxis()
    figure.supxlabel("AUC with its 95% interval", size=9)
    figure.savefig(path, metadata={"Date": None})


study = Study(__file__)
result = study.run("contenders")
boards = result.leaderboard
study.keep_table("leaderboard", boards[["data", *FIGURES, "ranked"]])
study.keep_table("audit", result.audit.query("severity == 'warning'")[["data", "check"]])

shown = learners_and_best_score(boards)
ranks = mean_ranks(shown, are_independent=True)
auc = shown.pivot(index="model", columns="data", values="roc_auc")[list(result.parts)]
study.keep_table("summary", ranks.table.join(auc, on="model"))
print(f"Friedman's test, all of these: p = {ranks.p:.2g}")
print(f"The learners alone: p = {mean_ranks(shown[shown['model'] != BEST_SCORE], True).p:.2g}")

verdicts = []
for name, part in result.parts.items():
    answer = part.conclusion.model_dump(mode="json")
    figures = {key: answer[key] for key in ("auc_difference", "difference_low", "difference_high")}
    beyond_logit = answer["beyond_logit"]["answer"]
    verdicts.append(
        {"data": name, "answer": answer["answer"], **figures, "beyond_logit": beyond_logit}
    )
study.keep_table("verdicts", pd.DataFrame(verdicts))
with house_style():
    draw(shown, ranks.table["model"].tolist(), study.results / "auc.svg")
