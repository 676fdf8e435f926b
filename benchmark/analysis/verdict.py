"""A run's conclusion in a few plain sentences. The first is the answer."""

import math
from dataclasses import dataclass

from benchmark.analysis.conclusion import Conclusion, Leader
from benchmark.analysis.coverage import LEAST_COVERAGE, lowest_coverage
from benchmark.analysis.gap import SMALL_DIFFERENCE, Gap
from benchmark.analysis.sides import Choice
from benchmark.errors import counted, listed
from benchmark.results.enums import Family
from benchmark.results.record import RunRecord
from benchmark.results.verdict_record import Answer, WithoutSuspects

_NAMES_SHOWN = 6
_WITHOUT_SUSPECTS = {
    Answer.LEARNERS: "it is better than the published scores",
    Answer.SCORES: "a published score is better",
    Answer.INCONCLUSIVE: "this data cannot tell whether it is better than the published scores",
    Answer.NOT_COMPARED: "no score could be compared with it",
}


@dataclass(frozen=True)
class _Nouns:
    """What one model of each side is called."""

    learner: str
    score: str

    @classmethod
    def of(cls, conclusion: Conclusion) -> "_Nouns":
        learner = "learner"
        if conclusion.learner and conclusion.learner.model.family is Family.REFITTED:
            learner = "refitted score"
        score = "published score"
        if conclusion.score and conclusion.score.model.formula.is_users:
            score = "formula"
        return cls(learner, score)


def verdict(conclusion: Conclusion, record: RunRecord) -> list[str]:
    """The answer, the figures behind it, and then the cautions, which start with 'Caution'."""
    nouns = _Nouns.of(conclusion)
    sentences = [_opening(conclusion, nouns)]
    if gap := conclusion.gap:
        sentences.append(_size_of_gap(conclusion, gap, nouns))
        if gap.answer is Answer.INCONCLUSIVE:
            sentences.append(_what_would_settle_it(gap))

    is_named = conclusion.sides.choice is Choice.NAMED_PAIR
    if conclusion.learner and not is_named:
        sentences.append(_introduce(conclusion.learner, nouns.learner))
    if conclusion.score and not is_named:
        sentences.append(_introduce(conclusion.score, nouns.score))
    if conclusion.missed:
        sentences.append(_missed_failures(conclusion, record.equal_type_2_error))
    if conclusion.sides.left_out:
        sentences.append(_left_out(conclusion.sides.left_out))
    if record.without_suspects:
        sentences.append(_without_suspects(record.without_suspects))
    return sentences + [f"Caution: {caution}" for caution in conclusion.cautions]


def _opening(conclusion: Conclusion, nouns: _Nouns) -> str:
    if conclusion.answer is Answer.NOT_COMPARED:
        return _why_not_compared(conclusion, nouns)
    if conclusion.sides.choice is Choice.NAMED_PAIR:
        answer = _answer_for_pair(conclusion)
    else:
        answer = _answer_for_all(conclusion.answer, nouns)
    if conclusion.cautions:
        return f"{answer} Read the cautions before you rely on this."
    return answer


def _answer_for_all(answer: Answer, nouns: _Nouns) -> str:
    if answer is Answer.LEARNERS:
        return f"{nouns.learner.capitalize()}s are better than the {nouns.score}s on this data."
    if answer is Answer.SCORES:
        return f"A {nouns.score} is better than the {nouns.learner}s on this data."
    return f"This data cannot tell whether {nouns.learner}s or {nouns.score}s are better."


def _answer_for_pair(conclusion: Conclusion) -> str:
    (learner,) = conclusion.sides.learners
    (score,) = conclusion.sides.scores
    if conclusion.answer is Answer.LEARNERS:
        return f"{learner} is better than {score} on this data."
    if conclusion.answer is Answer.SCORES:
        return f"{score} is better than {learner} on this data."
    return f"This data cannot tell whether {learner} or {score} is better."


def _why_not_compared(conclusion: Conclusion, nouns: _Nouns) -> str:
    sides = conclusion.sides
    if sides.learners and sides.scores:
        reason = "too few insolvent or solvent firms were scored by both"
    elif sides.choice is Choice.NAMED_PAIR:
        reason = "a model of report.primary_pair gave no predictions"
    elif sides.scores:
        reason = "this run has no results from a learner"
    else:
        reason = "this run has no results from a score"
    return f"No {nouns.score} could be compared with a {nouns.learner}, because {reason}."


def _size_of_gap(conclusion: Conclusion, gap: Gap, nouns: _Nouns) -> str:
    sides = conclusion.sides
    learner = sides.learners[0]
    if len(sides.learners) > 1:
        learner = f"the average of the {len(sides.learners)} {nouns.learner}s"
    score = sides.scores[0]
    allowance = "Allowing for the luck of fitting"
    if len(sides.scores) > 1:
        score = f"the best of the {len(sides.scores)} {nouns.score}s"
        allowance = (
            "The best of many is partly lucky. Allowing for this and for the luck of fitting"
        )
    return (
        f"On the {gap.rows:,} rows that both score, {learner} has AUC {gap.learner_auc:.3f}, and "
        f"{score} has {gap.score_auc:.3f}. {allowance}, the difference is "
        f"{gap.difference:+.3f} (95% interval {_bound(gap.low)} to {_bound(gap.high)})."
    )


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


def _introduce(leader: Leader, noun: str) -> str:
    model = leader.model
    text = f"The best {noun} is {model.name}, with AUC {leader.auc:.3f}."
    coverage = lowest_coverage(model.scored, model.label)
    if coverage < LEAST_COVERAGE:
        text += f" It scores only {coverage:.0%} of the rows of one class."
    if leader.ties:
        text += f" Tied with it, within chance: {listed(leader.ties, _NAMES_SHOWN)}."
    return text


def _missed_failures(conclusion: Conclusion, type_2_error: float) -> str:
    missed = conclusion.missed
    assert missed and conclusion.learner and conclusion.score
    return (
        f"If each raises a false alarm on {type_2_error * 100:g}% of the solvent rows, "
        f"{conclusion.learner.model.name} misses {missed.by_learner:,.0f} of "
        f"{counted(missed.failures, 'failure')}, and {conclusion.score.model.name} misses "
        f"{missed.by_score:,.0f}."
    )


def _left_out(scores: list[str]) -> str:
    return (
        f"Not part of this answer, for scoring under {LEAST_COVERAGE:.0%} of the insolvent or of "
        f"the solvent rows: {listed(scores, _NAMES_SHOWN)}."
    )


def _without_suspects(again: WithoutSuspects) -> str:
    suspects = []
    if again.columns:
        suspects.append(listed(again.columns, _NAMES_SHOWN))
    if again.rows:
        suspects.append(counted(again.rows, "row"))
    sentence = (
        f"Without what the audit suspects ({'; '.join(suspects)}), "
        f"{again.learner or 'one quick learner'} has AUC {again.roc_auc:.3f}, and "
        f"{_WITHOUT_SUSPECTS[again.answer]}."
    )
    return " ".join(sentence.splitlines())
