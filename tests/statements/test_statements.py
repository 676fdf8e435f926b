import numpy as np
import pytest

from benchmark.errors import InputError
from benchmark.statements.arithmetic import parse
from benchmark.statements.statements import rows_in_year
from benchmark.statements.synonyms import meaning
from benchmark.statements.vocabulary import IDENTITIES, RATIOS
from tests.helpers import statements_of


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a + b * 2", 8),
        ("-(a - b) / 4", 0.25),
        ("`net sales` ** 2", 100),
        ("min(a, b) + (a < b)", 3),
        ("1e3 * a", 2000),
        ("a / (b - 3)", np.nan),
        ("1 / (a / (b - 3))", np.nan),
        ("ln(-a)", np.nan),
        ("gap > 0", np.nan),
        ("fill(gap, 7)", 7),
        ("9 ** 9 ** 9", np.nan),
    ],
)
def test_arithmetic(text, expected):
    statements = statements_of({"a": 2, "b": 3, "net sales": 10, "gap": np.nan})
    np.testing.assert_equal(statements.values(text), [expected])


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os')",
        "a.real",
        "a[0]",
        "lambda: 1",
        "0,5 * a",
        "'text'",
        "a if b else 1",
        "a # b",
        "(" * 900,
        "",
    ],
)
def test_only_arithmetic_is_accepted(text):
    with pytest.raises(InputError, match="as arithmetic"):
        parse(text)


def test_a_ratio_comes_from_its_own_column_before_items():
    statements = statements_of({"Current Ratio": 9, "current_assets": 4, "current_liabilities": 2})
    assert statements.values("current_ratio") == 9


def test_identities_are_exact_and_stand_ins_are_named():
    statements = statements_of({"total_assets": 10, "equity": 4, "sales": 20, "ebit": 2})
    assert statements.values("liabilities_to_assets") == 0.6
    assert statements.route("liabilities_to_assets").stand_ins == []
    assert statements.values("ebit_to_revenue") == 0.1
    assert statements.route("ebit_to_revenue").stand_ins == ["sales for total_revenue"]
    assert statements.missing("market_equity_to_liabilities") == ["market_equity"]


def test_every_identity_and_equivalent_holds_on_balanced_statements(panel):
    statements = statements_of(panel.select_dtypes(float))
    routes = IDENTITIES | {name: ratio.equivalents for name, ratio in RATIOS.items()}
    for name, texts in routes.items():
        for text in texts:
            np.testing.assert_allclose(
                statements.values(text), statements.values(name), 1e-6, 1e-6, err_msg=name
            )


def test_a_mapping_may_rescale_the_column_of_the_same_name():
    assert statements_of({"sales": 2}, mapping={"sales": "sales * 1000"}).values("sales") == 2000


@pytest.mark.parametrize(
    ("mapping", "message"),
    [
        ({"total_asets": "Aktiva"}, "Did you mean 'total_assets'"),
        ({"total_assets": "Aktva"}, "Did you mean 'Aktiva'"),
        ({"ebit": "Dobit prije porez"}, "Did you mean 'Dobit prije poreza'"),
    ],
)
def test_a_wrong_mapping_offers_the_nearest_name(mapping, message):
    with pytest.raises(InputError, match=message):
        statements_of({"Aktiva": 1, "Dobit prije poreza": 1}, mapping=mapping)


def test_last_year_never_crosses_a_gap_another_firm_or_a_repeated_year():
    firm = np.array([0, 0, 0, 1, 2, 2, 2, 3])
    year = np.array([2020, 2019, 2022, 2021, 2019, 2019, 2020, np.nan])
    assert rows_in_year(firm, year, -1).tolist() == [1, -1, -1, -1, -1, -1, -1, -1]


@pytest.mark.parametrize(
    ("header", "item"),
    [
        ("UKUPNA AKTIVA", "total_assets"),
        ("Укупна актива", "total_assets"),
        ("Kratkoročne obveze", "current_liabilities"),
        ("kratkorocne obaveze (KM)", "current_liabilities"),
        ("Neraspoređena dobit", "retained_earnings"),
        ("Nerasporedjena dobit", "retained_earnings"),
        ("Total assets\nth EUR", "total_assets"),
        ("Залихе", "inventory"),
        ("P/L before tax", "pretax_profit"),
        ("Total assets growth", None),
        ("OIB", "firm"),
    ],
)
def test_headers_in_four_languages(header, item):
    assert meaning(header) == item
