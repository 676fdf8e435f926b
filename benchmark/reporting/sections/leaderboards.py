"""Which model is best: the leaderboard, equal terms, paired tests and groups."""

import pandas as pd
from matplotlib.axes import Axes

from benchmark.analysis.conclusion import ON_ADDED_LINES, beside_leaderboard
from benchmark.analysis.confusion import ERROR_TYPES
from benchmark.analysis.metrics import COMMON_ROW_METRICS, OWN_ROW_METRICS
from benchmark.analysis.model_tables import FEWEST_IN_A_GROUP
from benchmark.reporting import overview_figures
from benchmark.reporting.drawing import image
from benchmark.reporting.html_page import PageSection, Picture
from benchmark.reporting.sections.subject import Subject
from benchmark.results.enums import FORMULA_FAMILIES, Family
from benchmark.results.record import SweepRecord
from benchmark.storage import file_name


def leaderboard(subject: Subject, is_for_paper: bool = False) -> PageSection:
    """A printed page has no room for the errors' intervals."""
    board = beside_leaderboard(subject.board, subject.tables["compared"])
    if is_for_paper:
        board = board.drop(columns=["type_1_error_low", "type_2_error_low"])
    run = subject.findings.run
    is_ranked = board["ranked"]
    on_figures = (
        "AUC is the chance that an insolvent firm looks riskier than a solvent one: "
        f"0.5 is a coin, 1 is perfect. {ERROR_TYPES} Brackets hold 95% intervals. "
        f"Calling every firm solvent would be right {1 - run.label.mean():.1%} of the time, "
        "so accuracy alone says little."
    )
    on_rows = "The figures and the order are from the rows that each model could score."
    if not is_ranked.all():
        on_rows += (
            " Models marked * score under 90% of the insolvent or of the solvent rows, and are "
            "listed apart."
        )
    if len(board) > len(subject.board):
        on_rows += f" {ON_ADDED_LINES}"
    columns = [
        "model",
        "n_scored",
        "roc_auc",
        "type_1_error",
        "type_2_error",
        "accuracy",
        "balanced_accuracy",
    ]
    section = PageSection("Leaderboard", [on_figures, on_rows], keeps_long_tables=True)
    section.with_table("leaderboard", board[is_ranked], columns)
    marked = board.assign(model=board["model"].map(subject.titles.model) + " *")
    section.with_table("listed_apart", marked[~is_ranked], columns)
    return section if is_for_paper else section.with_fold(_leaderboard_as_figure(subject))


def leaderboard_chart(subject: Subject, title: str) -> Axes:
    shown = subject.board[subject.board["model"].isin(subject.lines)]
    labels = [subject.marked_label(name) for name in shown["model"]]
    return overview_figures.auc_intervals(shown, labels, title, subject.stamp)


def _leaderboard_as_figure(subject: Subject) -> PageSection:
    chart = leaderboard_chart(subject, "How well each model ranks the firms")
    picture = Picture("leaderboard", image(chart), "AUC of each model, with intervals")
    return PageSection("The leaderboard as a figure", subject.note_on_lines, [picture])


def equal_terms(subject: Subject) -> PageSection:
    record = subject.record
    run = subject.findings.run
    if not run.common.any():
        return PageSection("On equal terms")
    rate = record.population_rate or run.label[run.common].mean()
    text = (
        f"Cut-offs differ, so on the {run.common.sum():,} rows that the ranked models share, each "
        f"is also set to flag the same {record.equal_type_2_error:.0%} of solvent firms. That "
        "setting is found on the test rows, and serves comparison only. "
        "Expected cost is per firm at the model's own cut-off, "
        f"if a false alarm costs 1, a missed failure {record.cost_ratio:g}, and {rate:.1%} of "
        f"firms fail. Calling everyone solvent costs {record.cost_ratio * rate:.3f}."
    )
    on_common_rows = [metric.name for metric in COMMON_ROW_METRICS]
    on_own_rows = [metric.name for metric in OWN_ROW_METRICS]
    columns = ["model", *on_common_rows, "roc_auc_common", "roc_auc_fold_sd", *on_own_rows]
    return PageSection("On equal terms", [text]).with_table("equal_terms", subject.board, columns)


def paired_tests(subject: Subject) -> PageSection:
    pairs = subject.tables["comparisons"]
    leaders = [subject.models[0].name, subject.findings.best_score]
    text = (
        "The leading model against every other, and the best published score against those below "
        "it. DeLong's test compares AUCs and McNemar's compares verdicts; both are corrected "
        f"after Holm for all {len(pairs)} pairs, which are in comparisons.csv. The verdict asks "
        "one question that was fixed in advance, so it can find a difference that these tests miss."
    )
    columns = [
        "model_a",
        "model_b",
        "n",
        "auc_difference",
        "p_delong",
        "p_delong_holm",
        "p_mcnemar_holm",
    ]
    shown = pairs[pairs["model_a"].isin(leaders)]
    return PageSection("Paired tests", [text]).with_table("comparisons", shown, columns)


def added_information(subject: Subject) -> PageSection:
    text = (
        "A model with a lower AUC can still know something that the better one does not. Each "
        "line is a logit of the outcome on both models' test predictions. B is the first model's "
        "weight. A small p means that it adds to the second, and p-Holm allows for the number of "
        "lines. Models that rank the firms alike are not tested, nor any with under 20 failures."
    )
    tested = subject.tables["added_information"].dropna(subset="p")
    return PageSection("Added information", [text]).with_table("added_information", tested)


def left_out_groups(subject: Subject) -> PageSection:
    section = PageSection("Each group as the test part")
    if "groups" not in subject.tables:
        return section
    section.add_text(
        "No model learned from the group that it is tested on. Every AUC in this report compares "
        "firms only within their own group, and is the mean over the groups, weighted by their "
        "failures. A group with only one outcome has no AUC. The curves and the other figures "
        "pool the groups. The intervals allow for other firms of these groups, but not for other "
        "groups. groups.csv has every model."
    )
    groups = subject.tables["groups"]
    section.with_table("groups", groups[groups["model"].isin(_leaders(subject))])
    text = f"Among the groups with at least {FEWEST_IN_A_GROUP} rows of each outcome."
    weakest = PageSection("Each model's weakest group", [text])
    return section.with_fold(weakest.with_table("weakest_groups", subject.tables["weakest_groups"]))


def _leaders(subject: Subject) -> list[str]:
    best = (subject.findings.best_learner, subject.findings.best_score)
    return [name for name in best if name] or subject.highlighted[:2]


def by_group(subject: Subject) -> PageSection:
    table = subject.tables["breakdown"]
    section = PageSection("By group", ["breakdown.csv has every model."])
    if table.empty:
        return section
    leaders = _leaders(subject)
    for number, (by, groups) in enumerate(table.groupby("by", sort=False), start=1):
        shown = groups[groups["model"].isin(leaders)].drop(columns="by")
        section.with_table(f"breakdown_{number}", shown.rename(columns={"group": f"By {by}"}))
    return section


# The steps from a published formula to a learner.


def from_formula_to_learner(subject: Subject) -> PageSection:
    ladder = subject.tables["ladder"]
    text = (
        "Each rung changes one thing: the cut-off (which moves the errors, never the AUC), the "
        "weights, the model's form, and then the inputs. The rung of ranks only tames extreme "
        "values, and fits no weight. Differences are from the first rung."
    )
    section = PageSection("From score to learner", [text])
    if not ladder.empty:
        for number, (score, rungs) in enumerate(ladder.groupby("score", sort=False), start=1):
            section.pictures.append(_picture(subject, f"ladder_{number}", str(score), rungs))
    columns = [
        "model",
        "rung",
        "roc_auc",
        "auc_difference",
        "p_delong_holm",
        "type_1_error",
        "type_2_error",
    ]
    section.with_table("ladder", ladder, columns)
    return section.with_fold(_coefficients(subject))


def _coefficients(subject: Subject) -> PageSection:
    text = (
        "They are means over the folds, on ratios clipped at their extremes. "
        "A positive one raises the risk."
    )
    section = PageSection("Refitted coefficients", [text])
    return section.with_table("coefficients", subject.tables["coefficients"])


def _picture(subject: Subject, name: str, score: str, rungs: pd.DataFrame) -> Picture:
    score = subject.titles.model(score)
    families = []
    labels = []
    for model, rung in zip(rungs["model"], rungs["rung"], strict=True):
        family = subject.record.models[model].family
        families.append(family)
        if family in (*FORMULA_FAMILIES, Family.RANKS):
            labels.append(rung)
        else:
            method = _without_score(subject.titles.model(model), score)
            labels.append(f"{rung} ({method})")
    title = f"From {score} to machine learning"
    chart = overview_figures.auc_intervals(
        rungs.assign(family=families), labels, title, subject.stamp
    )
    return Picture(name, image(chart), f"AUC on each rung from {score} to a learner")


def _without_score(title: str, score: str) -> str:
    """For a label only: the chart's title already names the score."""
    return title.removeprefix(f"{score} refitted by ").removesuffix(f" on {score} ratios")


# The searches for parameters: a sweep's, and those within each training part.


def sweep(subject: Subject) -> PageSection:
    record = subject.record
    section = PageSection("The search")
    if not isinstance(record, SweepRecord):
        return section
    section.add_text(
        "Search values are means over inner folds of the training rows, and the best of many is "
        "optimistic. The held-out figures are the ones to quote. trials.csv has every trial."
    )
    figures = PageSection("Each search's trials and parameters")
    all_trials = subject.tables["trials"]
    for name, search in record.studies.items():
        trials = all_trials[all_trials["model"] == name]
        title = subject.titles.model(name)
        chart = overview_figures.search_history(trials, title, search.objective, record.stamp)
        history = Picture(f"history_{file_name(name)}", image(chart), f"The trials for {title}")
        figures.pictures.append(history)
        if search.importance:
            figures.pictures.append(_importance_picture(subject, name, search.importance))
        for warning in search.warnings:
            section.add_point(f"{title}: {warning}")
    return section.with_table("sweep", subject.tables["sweep"]).with_fold(figures)


def _importance_picture(subject: Subject, name: str, shares: dict[str, float]) -> Picture:
    learner = subject.titles.model(name)
    title = f"Parameters that matter to {learner}"
    chart = overview_figures.bars(pd.Series(shares), title, "Share of importance", subject.stamp)
    description = f"Parameter importance for {learner}"
    return Picture(f"parameters_{file_name(name)}", image(chart), description)


def tuning(subject: Subject) -> PageSection:
    section = PageSection("Tuning", ["What each training part's search chose."])
    return section.with_table("tuning", subject.tables["tuning"])
