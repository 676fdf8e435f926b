"""What the Word document of a study says, chapter by chapter."""

from collections.abc import Collection
from dataclasses import dataclass, field

import pandas as pd

from benchmark.analysis.confusion import ERROR_TYPES
from benchmark.analysis.verdict import verdict
from benchmark.reporting import overview_figures
from benchmark.reporting.across import ON_YEARS, years_before_table, years_for_readers
from benchmark.reporting.description_report import description_sections
from benchmark.reporting.drawing import house_style
from benchmark.reporting.formula_tables import formula_sentences, terms_table
from benchmark.reporting.sections import leaderboards, single_models
from benchmark.reporting.sections.curves import cutoff_table
from benchmark.reporting.sections.subject import Subject
from benchmark.reporting.tables import readable, stacked, titled_text, with_titles
from benchmark.reporting.thesis.references import Reference, references_for
from benchmark.reporting.thesis.word import WordDocument, with_decimal_comma
from benchmark.results.enums import AS_STATED_FAMILIES
from benchmark.results.model_records import FormulaRecord
from benchmark.results.record import RunRecord, SweepRecord
from benchmark.statements.vocabulary import quantity_title

_ALWAYS_CITED = ("delong", "wilson", "mcnemar", "holm")
# The methods that the paragraph on the method names without their authors.
_METHOD_TITLES = {
    "random_forest": "random forests",
    "xgboost": "XGBoost",
    "lightgbm": "LightGBM",
    "catboost": "CatBoost",
    "mlp": "PyTorch",
    "scorecard": "scorecards",
    "svm": "support vector machines",
    "lda": "discriminant analysis",
    "scikit_learn": "scikit-learn",
    "optuna": "Optuna",
    "smote": "SMOTE",
    "sigmoid": "sigmoid calibration",
    "isotonic": "isotonic calibration",
    "wilson": "Wilson's interval",
    "mcnemar": "McNemar's test",
}
_MOST_BARS = 15
_ON_CUTOFFS = (
    "A learned cut-off differs between the folds, and each fold was classified by its own. "
    "The table shows their median."
)
_ON_FORMULAS = (
    "A stand-in is a figure that was used because the data lacks the one in the formula. In the "
    "definitions, positive(x) is undefined unless x is above 0, and where(c, a, b) is a if c "
    "holds and otherwise b. A firm with an undefined ratio got no score."
)


@dataclass
class StudyPart:
    """One run of a study: its only one, or one data set or year before failure."""

    # Empty for the only one.
    name: str
    subject: Subject
    # The tables of `describe`, if they were made.
    description: dict[str, pd.DataFrame] = field(default_factory=dict)
    # Names in references.yaml that only the run's config shows.
    also_cited: Collection[str] = ()

    def caption(self, text: str) -> str:
        """With the part's name, and the stamp of synthetic data."""
        remarks = "; ".join(filter(None, [self.name, self.subject.stamp]))
        return f"{text} ({remarks})" if remarks else text

    def titled(self, shown: pd.DataFrame) -> pd.DataFrame:
        return with_titles(shown, self.subject.titles)


def study_document(
    title: str, parts: list[StudyPart], decimal_comma: bool
) -> tuple[bytes, list[Reference]]:
    cited: set[str] = set()
    for part in parts:
        cited.update(_cited_by(part.subject.record), part.also_cited)
    references = references_for(cited)

    names = []
    for part in parts:
        record = part.subject.record
        names += [part.name, *record.files, *record.models]
        for model in record.fitted_models.values():
            names += model.inputs
    names = [name for name in dict.fromkeys(names) if with_decimal_comma(name) != name]
    document = WordDocument(title, decimal_comma, names)
    document.paragraphs(dict.fromkeys(part.subject.record.caveat for part in parts))
    with house_style():
        _sample(document, parts)
        _scores(document, parts)
        _methods(document, parts, cited)
        _results(document, parts)
    _classification(document, parts)
    _description(document, parts)
    document.heading("References")
    document.references(reference.text for reference in references)
    return document.to_bytes(), references


def _cited_by(record: RunRecord) -> set[str]:
    cited = {*_ALWAYS_CITED, "scikit_learn"}
    if record.credit:
        cited.add(str(record.parameters.get("data")))
    if record.has_firms or record.has_pairs:
        cited.add("obuchowski")
    if isinstance(record, SweepRecord):
        cited.add("optuna")
    for name, model in record.models.items():
        if isinstance(model, FormulaRecord):
            if not model.is_users:
                cited.add(model.score or model.ladder or name)
            continue
        cited.update((model.learner_of(name), model.calibration, model.ladder or ""))
        if model.tuned:
            cited.add("optuna")
    return cited


def _part_heading(document: WordDocument, part: StudyPart) -> None:
    if part.name:
        document.heading(part.name, level=2)


def _sample(document: WordDocument, parts: list[StudyPart]) -> None:
    document.heading("The sample")
    for part in parts:
        record = part.subject.record
        _part_heading(document, part)
        document.paragraphs([f"The sample has {record.summary}."])
        document.paragraphs(record.notes, "List Bullet")
        caption = part.caption("The tested rows, by outcome")
        document.table(caption, readable(part.subject.tables["sample"]))


def _scores(document: WordDocument, parts: list[StudyPart]) -> None:
    """A score that the parts share is given once."""
    written: set[str] = set()
    titles: set[str] = set()
    for part in parts:
        subject = part.subject
        for model in subject.models:
            if model.family not in AS_STATED_FAMILIES:
                continue
            title = subject.titles.model(model.name)
            terms = terms_table(model.formula)
            sentences = formula_sentences(model.formula)
            content = f"{title}{sentences}{terms.to_csv()}"
            if content in written:
                continue
            if not written:
                document.heading("The scores")
                document.paragraphs([_ON_FORMULAS])
            written.add(content)
            if title in titles:
                title = f"{title}, as used for {part.name}"
            titles.add(title)
            document.heading(title, level=2)
            document.paragraphs([" ".join(sentences)])
            document.table(f"The formula of {title}", terms)


def _methods(document: WordDocument, parts: list[StudyPart], cited: set[str]) -> None:
    document.heading("Methods")
    first = parts[0]
    _part_heading(document, first)
    document.paragraphs([" ".join(first.subject.findings.methods)])
    for part in parts[1:]:
        pieces = part.subject.findings.methods
        # The first piece names the data.
        if pieces[1:] == first.subject.findings.methods[1:]:
            pieces = [pieces[0], f"The methods were as for {first.name}."]
        _part_heading(document, part)
        document.paragraphs([" ".join(pieces)])
    sources = []
    for name, title in _METHOD_TITLES.items():
        if name in cited:
            sources += [f"{title} ({each.citation})" for each in references_for([name])]
    document.paragraphs([ERROR_TYPES, f"The further sources are: {', '.join(sources)}."])

    written = []
    for part in parts:
        inputs = _inputs_table(part.subject)
        if inputs.to_csv() not in written:
            written.append(inputs.to_csv())
            document.table(part.caption("The inputs offered to the fitted models"), inputs)


def _inputs_table(subject: Subject) -> pd.DataFrame:
    """Models with the same inputs share a line."""
    models_of: dict[str, list[str]] = {}
    for name, model in subject.record.fitted_models.items():
        inputs = "; ".join(map(quantity_title, model.importance))
        models_of.setdefault(inputs, []).append(subject.titles.model(name))
    lines = [(", ".join(models), inputs) for inputs, models in models_of.items()]
    return readable(pd.DataFrame(lines, columns=["model", "input"]))


def _results(document: WordDocument, parts: list[StudyPart]) -> None:
    document.heading("Results")
    _by_years_before(document, parts)
    for part in parts:
        subject = part.subject
        _part_heading(document, part)
        titled = verdict(subject.findings.conclusion, subject.record, subject.titles)
        document.paragraphs([" ".join(titled.sentences), *titled.lines[len(titled.sentences) :]])

        board = leaderboards.leaderboard(subject, is_for_paper=True)
        for name, shown in board.tables.items():
            apart = ", for the models that score too few rows" if name == "listed_apart" else ""
            note = "" if apart else " ".join(map(str, board.text))
            document.table(
                part.caption(f"AUC, errors and accuracy{apart}"), part.titled(shown), note
            )
        document.table(
            part.caption("The cut-offs"), part.titled(readable(cutoff_table(subject))), _ON_CUTOFFS
        )
        for section in (
            leaderboards.left_out_groups(subject),
            leaderboards.added_information(subject),
        ):
            for shown in section.tables.values():
                note = " ".join(map(str, section.text))
                document.table(part.caption(section.title), part.titled(shown), note)
        skipped = []
        for name, why in subject.record.skipped.items():
            skipped.append(f"{subject.titles.model(name)} ({titled_text(why)})")
        if skipped:
            document.paragraphs([f"These models could not be applied: {'; '.join(skipped)}."])
        for name, why in subject.record.failed.items():
            document.paragraphs([f"{subject.titles.model(name)} could not be fitted: {why}"])
        _figures(document, part)


def _by_years_before(document: WordDocument, parts: list[StudyPart]) -> None:
    if len(parts) == 1:
        return
    boards = stacked({part.name: part.subject.board for part in parts}, "data")
    boards["stand_ins"] = boards["stand_ins"].replace("", None)
    by_year = years_before_table(boards, {part.name: part.subject.record for part in parts})
    if by_year is not None:
        shown = readable(years_for_readers(by_year, parts[0].subject.titles))
        caption = StudyPart("", parts[0].subject).caption("Each model by the years before failure")
        document.table(caption, shown, ON_YEARS)


def _figures(document: WordDocument, part: StudyPart) -> None:
    subject = part.subject
    leading = subject.board.head(_MOST_BARS)
    labels = [subject.titles.model(name) for name in leading["model"]]
    bars = overview_figures.hits_and_errors(leading, labels, subject.stamp)
    document.figure(part.caption("The hit rate and the two errors of the leading models"), bars)
    auc = leaderboards.leaderboard_chart(subject, title="")
    document.figure(part.caption("The AUC of each model, with its interval"), auc)
    run = subject.findings.run
    roc = overview_figures.roc(run, subject.lines, subject.highlighted, subject.stamp)
    roc.set_title("")
    repeat = " in the first repeat" if subject.record.repeats > 1 else ""
    document.figure(part.caption(f"ROC curves{repeat}"), roc)


def _classification(document: WordDocument, parts: list[StudyPart]) -> None:
    document.heading("Classification tables")
    for part in parts:
        subject = part.subject
        _part_heading(document, part)
        section = single_models.classification(subject)
        document.paragraphs(section.text)
        shown = section.tables["classification"]
        for name in subject.board["model"]:
            of_model = shown[subject.tables["classification"]["model"] == name].iloc[:, 1:]
            of_model.attrs = {key: values[1:] for key, values in shown.attrs.items()}
            caption = f"Classification by {subject.titles.model(name)}"
            document.table(part.caption(caption), of_model)


def _description(document: WordDocument, parts: list[StudyPart]) -> None:
    described = [part for part in parts if part.description]
    if described:
        document.heading("Descriptive statistics and logits")
    for part in described:
        _part_heading(document, part)
        for section in description_sections(part.description):
            for shown in section.tables.values():
                note = " ".join(map(str, section.text))
                document.table(part.caption(section.title), part.titled(shown), note)
