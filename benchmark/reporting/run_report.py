"""The report of one run, and every other file that is derived from its predictions."""

import pandas as pd

from benchmark.analysis.confusion import COUNTS, ERROR_TYPES
from benchmark.analysis.findings import Findings
from benchmark.analysis.metrics.registry import COMMON_ROW_METRICS, OWN_ROW_METRICS
from benchmark.reporting import model_figures, overview_figures
from benchmark.reporting.drawing import house_style, image
from benchmark.reporting.html_page import ConfusionMatrix, Picture, Section, page_files
from benchmark.reporting.spreadsheets import csv_bytes, xlsx_bytes
from benchmark.reporting.sweep_section import search_section
from benchmark.reporting.tables import figure_text
from benchmark.results.enums import FORMULA_FAMILIES, Family
from benchmark.results.file_names import REPORT_FILE, VERDICT_FILE
from benchmark.results.record import SweepRecord

_ALWAYS_WRITTEN = ("leaderboard", "comparisons", "audit")
_TOP_INPUTS = 15


def report_files(findings: Findings) -> dict[str, bytes]:
    record = findings.run.record
    tables = {
        name: table
        for name, table in findings.tables.items()
        if len(table) or name in _ALWAYS_WRITTEN
    }
    made = {f"{name}.csv": csv_bytes(table) for name, table in tables.items()}
    notes = [*findings.verdict, ERROR_TYPES, findings.methods, *record.notes]
    made["tables.xlsx"] = xlsx_bytes(tables | {"notes": pd.DataFrame({"note": notes})})
    made[VERDICT_FILE] = "\n".join([*findings.verdict, ""]).encode()
    report = _Report(findings)
    with house_style():
        sections = report.sections()
        made |= report.tracked_images()
    remark = f"{ERROR_TYPES} {record.caveat}"
    return made | page_files(
        REPORT_FILE, record.name, record.summary, findings.verdict, sections, remark
    )


class _Report:
    def __init__(self, findings: Findings) -> None:
        self.findings, self.run, self.tables = findings, findings.run, findings.tables
        self.record, self.board = findings.run.record, findings.tables["leaderboard"]
        self.models = [self.run.models[name] for name in self.board["model"]]
        self.stamp = self.record.stamp
        formulas = [model.name for model in self.models if model.family in FORMULA_FAMILIES]
        fitted = [model.name for model in self.models if model.family not in FORMULA_FAMILIES]
        leading = {*fitted[: max(3, 6 - len(formulas))], *formulas[: max(3, 6 - len(fitted))]}
        self.highlighted = [model.name for model in self.models if model.name in leading]

    def sections(self) -> list[Section]:
        made = [
            self._leaderboard(),
            *self._search(),
            self._audit(),
            self._fair_terms(),
            self._pairs(),
            self._ladder(),
            self._curves(),
        ]
        made += [
            self._cutoffs(),
            self._confusion(),
            self._scores(),
            self._calibration(),
            self._importance(),
        ]
        made += [self._breakdown(), self._tuning(), self._coverage()]
        methods = Section("Methods", [self.findings.methods, ERROR_TYPES], points=self.record.notes)
        return [*(s for s in made if s.tables or s.pictures or s.matrices), methods]

    def tracked_images(self) -> dict[str, bytes]:
        """The PNG files that MLflow shows."""
        board = self.board.set_index("model")
        kinds = {
            "roc": model_figures.roc_images(self.models, board, self.stamp),
            "confusion": model_figures.confusion_images(board, self.stamp),
        }
        made = {
            f"figures/{self._folder(n)}/{kind}.png": png
            for kind, drawn in kinds.items()
            for n, png in drawn
        }
        return made | {"figures/roc.png": image(self.roc, "png")}

    def _folder(self, name: str) -> str:
        return self.run.models[name].record.folder

    def _small(self, kind: str, drawn: model_figures.Drawn, description: str) -> list[Picture]:
        return [
            Picture(f"{self._folder(name)}/{kind}", svg, f"{description} {name}", small=True)
            for name, svg in drawn
        ]

    def _leaderboard(self) -> Section:
        board, ranked = self.board, self.board[self.board["ranked"]]
        labels = [
            name if is_ranked else f"{name} *"
            for name, is_ranked in zip(board["model"], board["ranked"], strict=True)
        ]
        chart = overview_figures.auc_intervals(
            board, labels, "How well each model ranks the firms", self.stamp
        )
        text = [
            "AUC is the chance that an insolvent firm looks riskier than a solvent one: 0.5 is a coin, 1 is perfect. "
            f"{ERROR_TYPES} Brackets hold 95% intervals. Calling every firm solvent would be right "
            f"{1 - self.run.label.mean():.1%} of the time, so accuracy alone says little.",
            f"Figures are over the rows that each model could score; the order is by AUC on the "
            f"{self.run.common.sum():,} rows that the ranked models share."
            + (
                ""
                if len(ranked) == len(board)
                else " Models marked * cover under 90% of the rows and are listed apart."
            ),
        ]
        columns = [
            "model",
            "n_scored",
            "roc_auc",
            "type_1_error",
            "type_2_error",
            "accuracy",
            "balanced_accuracy",
        ]
        section = Section(
            "Leaderboard",
            text,
            [Picture("leaderboard", image(chart), "AUC of each model, with intervals")],
        )
        apart = board.assign(model=labels)[~board["ranked"]]
        return section.with_table("leaderboard", ranked, columns).with_table(
            "listed_apart", apart, columns
        )

    def _search(self) -> list[Section]:
        if isinstance(self.record, SweepRecord):
            return [search_section(self.record, self.tables)]
        return []

    def _audit(self) -> Section:
        audit = self.tables["audit"].sort_values("severity", ascending=False, kind="stable")
        return Section("Audit", ["Ways in which data can flatter a model."]).with_table(
            "audit", audit
        )

    def _fair_terms(self) -> Section:
        record = self.record
        rate = record.population_rate or self.run.label[self.run.common].mean()
        text = (
            f"Cut-offs differ, so here each model is also set to flag the same {record.equal_type_2_error:.0%} of "
            "solvent firms; that setting is found on the test rows, and serves comparison only. Expected cost is per "
            f"firm at the model's own cut-off, if a false alarm costs 1, a missed failure {record.cost_ratio:g}, and "
            f"{rate:.1%} of firms fail. Calling everyone solvent costs {record.cost_ratio * rate:.3f}."
        )
        columns = [
            "model",
            *(metric.name for metric in COMMON_ROW_METRICS),
            "roc_auc_common",
            "roc_auc_fold_sd",
            *(metric.name for metric in OWN_ROW_METRICS),
        ]
        return Section("On equal terms", [text]).with_table("equal_terms", self.board, columns)

    def _pairs(self) -> Section:
        pairs, leaders = (
            self.tables["comparisons"],
            [self.board["model"].iloc[0], self.findings.best_score],
        )
        text = (
            "The leading model against every other, and the best published score against those below it. DeLong's test "
            f"compares AUCs and McNemar's compares verdicts; both are corrected after Holm for all {len(pairs)} pairs, "
            "which are in comparisons.csv."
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
        return Section("Paired tests", [text]).with_table(
            "comparisons", pairs[pairs["model_a"].isin(leaders)], columns
        )

    def _ladder(self) -> Section:
        ladder, pictures = self.tables["ladder"], []
        for number, (score, rungs) in enumerate(
            ladder.groupby("score", sort=False) if len(ladder) else (), start=1
        ):
            rungs = rungs.assign(family=[self.run.models[name].family for name in rungs["model"]])
            tails = [
                name.replace(str(score), "").replace("_on_", "").replace("_refit_", "")
                for name in rungs["model"]
            ]
            labels = [
                rung if family in FORMULA_FAMILIES else f"{rung} ({tail})"
                for rung, family, tail in zip(rungs["rung"], rungs["family"], tails, strict=True)
            ]
            chart = overview_figures.auc_intervals(
                rungs, labels, f"From {score} to machine learning", self.stamp
            )
            pictures.append(
                Picture(
                    f"ladder_{number}", image(chart), f"AUC on each rung from {score} to a learner"
                )
            )
        text = (
            "Each rung changes one thing: the cut-off (which moves the errors, never the AUC), the weights, the "
            "model's form, and then the inputs. Differences are from the first rung. Refitted coefficients are means "
            "over the folds, on ratios clipped at their extremes; a positive one raises the risk."
        )
        columns = [
            "model",
            "rung",
            "roc_auc",
            "auc_difference",
            "p_delong_holm",
            "type_1_error",
            "type_2_error",
        ]
        section = Section("From formula to learner", [text], pictures).with_table(
            "ladder", ladder, columns
        )
        return section.with_table("coefficients", self.tables["coefficients"])

    def _curves(self) -> Section:
        self.roc, precision = (
            overview_figures.curves(self.run, self.highlighted, p, self.stamp)
            for p in (False, True)
        )
        pictures = [
            Picture("roc", image(self.roc), "ROC curves"),
            Picture("precision_recall", image(precision), "Precision against recall"),
        ]
        text = "The dotted line is chance." + (
            " Curves show the first repeat." if self.record.repeats > 1 else ""
        )
        return Section("ROC and precision-recall", [text], pictures)

    def _cutoffs(self) -> Section:
        pictures = self._small(
            "errors", model_figures.errors_against_cutoff(self.models, self.stamp), "Both errors of"
        )
        text = "What another cut-off would have done. A learned cut-off is shown as its median over the folds."
        return Section("Errors and the cut-off", [text], pictures).with_table(
            "cutoffs", self.board, ["model", "cutoff", "cutoff_rule"]
        )

    def _confusion(self) -> Section:
        matrices = []
        for line in self.board.to_dict("records"):
            counts = {count: figure_text(line[count], count) for count in COUNTS}
            matrices.append(ConfusionMatrix(line["model"], **counts))
        text = "Shaded cells are errors." + (
            " Counts are means over the repeats." if self.record.repeats > 1 else ""
        )
        return Section("Confusion matrices", [text], matrices=matrices)

    def _scores(self) -> Section:
        scores = [model for model in self.models if model.family == Family.SCORE]
        pictures = self._small(
            "distribution", model_figures.distributions(scores, self.stamp), "Distribution of"
        )
        text = "The share of firms below each value: the wider the gap, the better the score. Then quartiles and zones."
        section = Section("Scores by outcome", [text], pictures).with_table(
            "quartiles", self.tables["quartiles"]
        )
        return section.with_table("zones", self.tables["zones"])

    def _calibration(self) -> Section:
        table = self.tables["calibration"]
        section = Section(
            "Calibration",
            ["On the dotted line, a predicted 10% means that 10% of such firms fail."],
        )
        for name, is_formula in (
            (("calibration", False), ("calibration_of_scores", True)) if len(table) else ()
        ):
            names = [m.name for m in self.models if (m.family in FORMULA_FAMILIES) == is_formula]
            if names := [name for name in names if name in set(table["model"])]:
                chart = overview_figures.calibration(table, names, self.stamp)
                section.pictures.append(
                    Picture(name, image(chart), "Observed against predicted failure rates")
                )
        return section

    def _importance(self) -> Section:
        section, name = Section("What the best learner relies on"), self.findings.best_learner
        if name:
            sizes = (
                self.tables["importance"].set_index("input")["effect_on_log_odds"].head(_TOP_INPUTS)
            )
            chart = overview_figures.bars(
                sizes, f"Inputs that matter to {name}", "Mean change in log-odds", self.stamp
            )
            section.pictures.append(
                Picture("importance", image(chart), f"The inputs that matter most to {name}")
            )
            section.text.append(
                "How far a test firm's risk moves when one input is replaced by its typical value. Related inputs "
                "share their effect, and none of this shows a cause."
            )
        return section

    def _breakdown(self) -> Section:
        table, section = (
            self.tables["breakdown"],
            Section("By group", ["breakdown.csv has every model."]),
        )
        leaders = [
            name for name in (self.findings.best_learner, self.findings.best_score) if name
        ] or self.highlighted[:2]
        for number, (by, part) in enumerate(
            table.groupby("by", sort=False) if len(table) else (), start=1
        ):
            shown = (
                part[part["model"].isin(leaders)]
                .drop(columns="by")
                .rename(columns={"group": f"By {by}"})
            )
            section.with_table(f"breakdown_{number}", shown)
        return section

    def _tuning(self) -> Section:
        return Section("Tuning", ["What each training part's search chose."]).with_table(
            "tuning", self.tables["tuning"]
        )

    def _coverage(self) -> Section:
        text = "The share of rows that each model could score, and what stood in for items that the data lacks."
        points = [f"{name} was skipped: {why}." for name, why in self.record.skipped.items()]
        return Section("Coverage and stand-ins", [text], points=points).with_table(
            "coverage", self.tables["coverage"]
        )
