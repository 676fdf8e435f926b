"""A run's conclusion in words: up to three sentences, the cautions, and the details."""

import math
from dataclasses import dataclass

import numpy as np

from benchmark.analysis.conclusion import Conclusion, Contest, Leader
from benchmark.analysis.gap import SMALL_DIFFERENCE, Gap
from benchmark.analysis.score_coverage import LEAST_COVERAGE, lowest_coverage
from benchmark.analysis.sides import Choice
from benchmark.errors import counted, listed
from benchmark.notes import Line, Note
from benchmark.results.audit_finding import AuditFinding
from benchmark.results.enums import Family, Objective
from benchmark.results.model_titles import Titles
from benchmark.results.record import RunRecord, SweepRecord
from benchmark.results.verdict_record import Answer, WithoutSuspects

_NAMES_SHOWN = 6
_WITHOUT_SUSPECTS = {
    Answer.LEARNERS: "it is better than the published scores",
    Answer.SCORES: "a published score is better",
    Answer.INCONCLUSIVE: "this data cannot tell whether it is better than the published scores",
    Answer.NOT_COMPARED: "no score could be compared with it",
}
_OBJECTIVES = {
    Objective.ROC_AUC: "AUC",
    Objective.AVERAGE_PRECISION: "average precision",
    Objective.EXPECTED_COST: "expected cost",
}


@dataclass(frozen=True)
class Verdict:
    """What a run concludes. Each entry of each list is one line."""

    # The answer, its figures, and whether the non-linear learners beat the logit.
    sentences: list[str]
    cautions: list[str]
    details: list[str]

    @property
    def lines(self) -> list[Line]:
        """The content of verdict.txt."""
        return [*self.sentences, *(Note.caution("doubt", caution) for caution in self.cautions)]


def verdict(conclusion: Conclusion, record: RunRecord, titles: Titles | None = None) -> Verdict:
    """Without `titles`, models go by the names that they have in the config."""
    wording = _Wording(conclusion, record, titles)
    return Verdict(wording.sentences(), wording.cautions(), wording.details())


def stated_difference(gap: Gap) -> float:
    """The difference of the two AUCs as they are printed, so that it can be checked by hand."""
    difference = round(gap.auc, 3) - round(gap.rival_auc, 3)
    # Adding zero turns -0.0 into 0.0.
    return round(float(np.clip(difference, gap.low, gap.high)), 3) + 0.0


@dataclass(frozen=True)
class _Wording:
    conclusion: Conclusion
    record: RunRecord
    titles: Titles | None

    def sentences(self) -> list[str]:
        contest = self.conclusion.contest
        if contest is None:
            sentences = [self._why_not_compared()]
        else:
            sentences = [self._answer(), self._figures(contest)]
            if self.cautions():
                sentences[0] += " Read the cautions before you rely on this."
        if beyond_logit := self.conclusion.beyond_logit:
            sentences.append(self._beyond_logit(beyond_logit))
        return sentences

    def cautions(self) -> list[str]:
        record = self.record
        cautions = [self._doubt(finding) for finding in self.conclusion.doubts]
        if record.unconfirmed:
            cautions.append(record.unconfirmed)
        if record.without_suspects:
            cautions.append(self._without_suspects(record.without_suspects))
        if record.caveat:
            cautions.append(record.caveat)
        for name, auc in self.conclusion.understated.items():
            cautions.append(
                f"{self._title(name)} has AUC {auc:.3f} within the folds, far above its AUC on the "
                "leaderboard. Its predictions barely differ between firms, so check its options."
            )
        for name, why in record.failed.items():
            cautions.append(f"{self._title(name)} crashed and is missing here ({why}).")
        # A header may hold a line break, and verdict.txt has a line for each caution.
        return [" ".join(caution.splitlines()) for caution in cautions]

    def details(self) -> list[str]:
        conclusion = self.conclusion
        details = []
        if isinstance(self.record, SweepRecord):
            details.append(self._search(self.record))
        if contest := conclusion.contest:
            if len(contest.sides.rivals) > 1:
                details.append(
                    "The best of many scores is partly lucky. The interval allows for this, so "
                    "the difference need not be in its middle."
                )
            # More firms would not mend a label that is made from the figures.
            is_circular = any(doubt.check == "circular_label" for doubt in conclusion.doubts)
            if conclusion.answer is Answer.INCONCLUSIVE and not is_circular:
                details.append(_what_would_settle_it(contest.gap))

        if conclusion.sides.choice is not Choice.NAMED_PAIR:
            if conclusion.learner:
                details.append(self._introduce(conclusion.learner, self._learner_noun))
            if conclusion.score:
                details.append(self._introduce(conclusion.score, self._score_noun))
        if conclusion.missed:
            details.append(self._missed_failures())
        if left_out := conclusion.sides.left_out:
            details.append(
                f"Not part of this answer, for scoring under {LEAST_COVERAGE:.0%} of the "
                f"insolvent or of the solvent rows: {self._listed(left_out)}."
            )
        return details

    def _title(self, name: str) -> str:
        return self.titles.model(name) if self.titles else name

    def _listed(self, names: list[str]) -> str:
        return listed(map(self._title, names), _NAMES_SHOWN)

    @property
    def _learner_noun(self) -> str:
        leader = self.conclusion.learner
        if leader and leader.model.family is Family.REFITTED:
            return "refitted score"
        return "learner"

    @property
    def _score_noun(self) -> str:
        return "score" if self.conclusion.has_users_score else "published score"

    def _answer(self) -> str:
        answer = self.conclusion.answer
        if self.conclusion.sides.choice is Choice.NAMED_PAIR:
            return self._answer_for_pair()
        learner = self._learner_noun
        score = self._score_noun
        if answer is Answer.LEARNERS:
            return f"{learner.capitalize()}s are better than the {score}s on this data."
        if answer is Answer.SCORES:
            return f"A {score} is better than the {learner}s on this data."
        return f"This data cannot tell whether {learner}s or {score}s are better."

    def _answer_for_pair(self) -> str:
        contest = self.conclusion.contest
        assert contest is not None
        first = self._title(contest.sides.averaged[0])
        second = self._title(contest.rival.name)
        if contest.gap.is_ahead:
            return f"{first} is better than {second} on this data."
        if contest.gap.is_behind:
            return f"{second} is better than {first} on this data."
        return f"This data cannot tell whether {first} or {second} is better."

    def _why_not_compared(self) -> str:
        sides = self.conclusion.sides
        if sides.averaged and sides.rivals:
            reason = "too few insolvent or solvent firms were scored by both"
        elif sides.choice is Choice.NAMED_PAIR:
            reason = "one of them gave no predictions"
        elif sides.rivals:
            reason = "this run has no results from a learner"
        else:
            reason = "this run has no results from a score"
        if sides.choice is Choice.NAMED_PAIR:
            return f"The models of report.primary_pair could not be compared, because {reason}."
        return (
            f"No {self._score_noun} could be compared with a {self._learner_noun}, "
            f"because {reason}."
        )

    def _figures(self, contest: Contest) -> str:
        sides = contest.sides
        gap = contest.gap
        first = self._title(sides.averaged[0])
        if len(sides.averaged) > 1:
            first = f"the average of the {len(sides.averaged)} {self._learner_noun}s"
        second = self._title(contest.rival.name)
        if len(sides.rivals) > 1:
            second = f"the best score, {second},"
        within = f" compared within each {group}" if (group := self.record.validation.group) else ""
        return (
            f"On {gap.rows:,} rows{within}, {first} has AUC {gap.auc:.3f} and {second} has "
            f"{gap.rival_auc:.3f}: {_difference(gap)}."
        )

    def _beyond_logit(self, contest: Contest) -> str:
        gap = contest.gap
        names = contest.sides.averaged
        subject = f"the non-linear learner {self._title(names[0])}"
        if len(names) > 1:
            subject = f"the average of the {len(names)} non-linear learners"
        if gap.is_ahead:
            answer = f"On the same inputs, {subject} is better than a plain logit"
        elif gap.is_behind:
            answer = f"On the same inputs, {subject} is worse than a plain logit"
        else:
            answer = f"This data cannot tell whether {subject} is better than a plain logit"
        return f"{answer}: AUC {gap.auc:.3f} against {gap.rival_auc:.3f}, {_difference(gap)}."

    def _doubt(self, finding: AuditFinding) -> str:
        assert finding.caution is not None
        if self.titles and finding.titled_caution:
            return finding.titled_caution
        return finding.caution

    def _without_suspects(self, again: WithoutSuspects) -> str:
        suspects = []
        if again.columns:
            suspects.append(listed(again.columns, _NAMES_SHOWN))
        if again.rows:
            suspects.append(counted(again.rows, "row"))
        learner = self._title(again.learner) if again.learner else "one quick learner"
        return (
            f"Without what the audit suspects ({'; '.join(suspects)}), {learner} has AUC "
            f"{again.roc_auc:.3f}, and {_WITHOUT_SUSPECTS[again.answer]}."
        )

    def _search(self, record: SweepRecord) -> str:
        search = record.studies[record.winner]
        return (
            f"The search chose {self._title(search.tuned)}. Its {_OBJECTIVES[search.objective]} "
            f"in the search, {search.value:.3f}, is the best of many trials, so it is no test "
            "result. The leaderboard is from rows that no search saw."
        )

    def _introduce(self, leader: Leader, noun: str) -> str:
        model = leader.model
        text = f"The best {noun} is {self._title(model.name)}, with AUC {leader.auc:.3f}."
        coverage = lowest_coverage(model.scored, model.label)
        if coverage < LEAST_COVERAGE:
            text += f" It scores only {coverage:.0%} of the rows of one class."
        if leader.ties:
            text += f" Tied with it, within chance: {self._listed(leader.ties)}."
        return text

    def _missed_failures(self) -> str:
        conclusion = self.conclusion
        missed = conclusion.missed
        assert missed and conclusion.learner and conclusion.score
        learner = self._title(conclusion.learner.model.name)
        score = self._title(conclusion.score.model.name)
        return (
            f"If each raises a false alarm on {self.record.equal_type_2_error * 100:g}% of the "
            f"solvent rows, {learner} misses {missed.by_learner:,.0f} of "
            f"{counted(missed.failures, 'failure')}, and {score} misses {missed.by_score:,.0f}."
        )


def _difference(gap: Gap) -> str:
    interval = f"{_bound(gap.low)} to {_bound(gap.high)}"
    return f"a difference of {stated_difference(gap):+.3f} (95% interval {interval})"


def _bound(value: float) -> str:
    """An end of an interval is never rounded to zero, since its sign gives the answer."""
    decimals = 3
    if value != 0:
        first_digit = -math.floor(math.log10(abs(value)))
        decimals = max(decimals, first_digit)
    return f"{value:+.{decimals}f}"


def _what_would_settle_it(gap: Gap) -> str:
    text = (
        f"With {counted(gap.failures, 'insolvent firm')}, a study usually detects a gain of "
        f"{gap.detectable_gain:.3f} or more. To settle a difference of {gap.worth_settling:.3f}, "
        f"it would need about {gap.failures_needed:,} failures, and solvent firms in proportion."
    )
    if max(-gap.low, gap.high) < SMALL_DIFFERENCE:
        return f"Whichever is better, the difference is small. {text}"
    return text
