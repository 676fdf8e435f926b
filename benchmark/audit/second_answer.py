"""Measuring again without the suspect columns and rows. It changes no stored prediction."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from benchmark.analysis.gap import answer_from_risks
from benchmark.analysis.uncertainty import Risks
from benchmark.arrays import Floats, Ints
from benchmark.audit.audit_sample import AuditSample
from benchmark.audit.flag_model import flagged_columns_task
from benchmark.audit.suspects import Suspects
from benchmark.evaluation.entries import parse_models
from benchmark.evaluation.plan import Plan
from benchmark.evaluation.predictions import predict_all
from benchmark.evaluation.splits import Split
from benchmark.execution.runner import Runner
from benchmark.execution.tasks import Failure
from benchmark.firms.features import select_features
from benchmark.firms.folds import groups_per_class
from benchmark.firms.left_out_groups import left_out_groups
from benchmark.reading.data_options import Features
from benchmark.results.verdict_record import WithoutSuspects

# It takes gaps and categories as they are, and needs no tuning.
QUICK_LEARNER = "xgboost"
_FEWEST_FIRMS = 5


class CannotMeasureAgain(Exception):
    """Too little is left without the suspects. The message is a clause that says why."""


@dataclass
class Rerun:
    """A run's comparison, to be made again on the same splits by the quick learner."""

    plan: Plan
    splits: list[Split]
    # The columns that the run's learners see.
    columns_in_use: list[str]
    runner: Runner
    # The config's `report.primary_pair`, whose scores are then the only ones to beat.
    primary_pair: list[str] | None = None

    def measure(self, suspects: Suspects, sample: AuditSample) -> WithoutSuspects:
        columns = list(suspects.columns)
        if suspects.recording_flags:
            columns += self._flagged_columns(sample.without(columns, suspects.rows))

        splits = self._splits_without(suspects.rows)
        tested = np.unique(np.concatenate([split.test for split in splits]))
        label = self.plan.firms.label[tested]
        groups = self.plan.firms.groups[tested]
        if min(groups_per_class(label, groups)) < _FEWEST_FIRMS:
            raise CannotMeasureAgain("too few failed or sound firms would be left")

        risk = self._risk(self._plan_without(columns), splits, tested)
        scores = self.plan.score_risks(tested)
        if named := set(self.primary_pair or []) & set(scores):
            scores = {name: risk for name, risk in scores.items() if name in named}
        stratum = None
        if self.plan.firms.group_column:
            stratum = left_out_groups(self.plan.firms).codes[tested]
        auc = Risks(label, groups, risk, stratum=stratum).auc(np.ones(len(label), bool))
        if auc is None:
            raise CannotMeasureAgain("too few failed or sound firms would be left")
        return WithoutSuspects(
            columns=columns,
            rows=len(suspects.rows) or None,
            learner=QUICK_LEARNER,
            roc_auc=auc.value,
            answer=answer_from_risks(label, groups, {QUICK_LEARNER: risk}, scores, stratum),
        )

    def _flagged_columns(self, sample: AuditSample) -> list[str]:
        task = flagged_columns_task(sample)
        flagged = self.runner.run([task])[task]
        if isinstance(flagged, Failure):
            raise CannotMeasureAgain(f"the audit's model crashed ({flagged.cause})")
        if not flagged.is_quiet:
            raise CannotMeasureAgain(
                f"the recording still tells the outcome without {len(flagged.names)} of the columns"
            )
        return list(flagged.names)

    def _splits_without(self, rows: Ints) -> list[Split]:
        splits = []
        for split in self.splits:
            role = split.role.copy()
            role[rows] = 0
            splits.append(replace(split, role=role))
        splits = [split for split in splits if len(split.test)]
        if not splits:
            raise CannotMeasureAgain("no row would be left to test on")
        return splits

    def _plan_without(self, columns: list[str]) -> Plan:
        firms = self.plan.firms
        features = self._features_without(columns)
        if not select_features(firms, features):
            raise CannotMeasureAgain("no column would be left to learn from")
        plan = Plan(firms, features, self.plan.validation, self.plan.rules)
        return plan.admit(parse_models([QUICK_LEARNER]))

    def _features_without(self, columns: list[str]) -> Features:
        """The ratios that are made from a suspect column go with it."""
        firms = self.plan.firms
        features = self.plan.features
        # A column that the run's learners never saw was not audited either.
        unseen = [header for header in firms.own_columns if header not in self.columns_in_use]
        excluded = [*features.exclude, *columns, *unseen]
        sector = features.relative_to
        if sector and firms.panel.statements.headers.find(sector) in excluded:
            sector = None
        return features.model_copy(update={"exclude": excluded, "relative_to": sector})

    def _risk(self, plan: Plan, splits: list[Split], tested: Ints) -> Floats:
        """The learner's log-odds, with a row for each repeat and a column for each tested row."""
        tasks = plan.tasks(splits)
        fits = self.runner.run([task for (task,) in tasks[QUICK_LEARNER]])
        failed: dict[str, str] = {}
        predictions = list(predict_all(plan, splits, tasks, fits, failed))
        if not predictions:
            cause = (failed or plan.skipped)[QUICK_LEARNER]
            raise CannotMeasureAgain(f"{QUICK_LEARNER} could not be fitted ({cause})")

        table: pd.DataFrame = predictions[0].table
        by_repeat = table.pivot(index="repeat", columns="row", values="risk")
        return by_repeat.reindex(columns=plan.firms.rows[tested]).to_numpy(float)
