from types import SimpleNamespace

import pandas as pd

from benchmark.audit.label_checks.constant_label import assess
from tests.helpers import firms_of

STAMPED = pd.DataFrame(
    {
        "firm": list("aabbccdd"),
        "year": [2020, 2021] * 4,
        "sales": range(8),
        "failed": [1, 1, 1, 1, 0, 0, 0, 0],
    }
)


def advice(frame, **data):
    firms = firms_of(frame, firm="firm", label="failed", **data)
    return assess(SimpleNamespace(firms=firms)).message


def test_with_years_the_advice_is_last_year_only():
    assert "last_year_only: true" in advice(STAMPED, year="year")


def test_without_years_the_advice_is_to_add_them():
    message = advice(STAMPED.drop(columns="year"))
    assert "last_year_only" not in message
    assert "data.year" in message
