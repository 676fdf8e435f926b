"""A changed config keeps the lines of its other keys."""

from hypothesis import given
from hypothesis import strategies as st

from benchmark.config.editing import remove_key, rewritten, set_key
from benchmark.config.yaml_text import as_yaml, parse_yaml

TEXT = """\
# top
data:
  path: a.csv  # here
  where: |
    sales > 0
  columns:
    sales: Prihodi  # guessed
    # about the columns
models:
- logit  # quick
- bex:
    cost_of_equity: 0.04
validation: {folds: 5}
# end
"""
WORDS = st.sampled_from(["a", "no", "007", "1.0", "x: y", "# z", "`a` - `b`", "č", "", "a\nb"])
VALUES = st.recursive(
    WORDS | st.integers(0, 3) | st.none(),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(WORDS, inner, max_size=3),
    max_leaves=8,
)
SECTIONS = st.dictionaries(st.sampled_from("abc"), VALUES, min_size=1)


def changed(text, sets, removes=()):
    new = parse_yaml(text, "text")
    for key, value in sets.items():
        set_key(new, key, value)
    for key in removes:
        remove_key(new, key)
    return rewritten(text, parse_yaml(text, "text"), new)


def test_keys_are_added_changed_and_removed_in_place():
    sets = {"data.columns.cash": "no", "data.firm": "OIB", "validation.seed": 1, "models": ["mlp"]}
    assert changed(TEXT, sets, ["data.where"]) == (
        "# top\n"
        "data:\n"
        "  path: a.csv  # here\n"
        "  columns:\n"
        "    sales: Prihodi  # guessed\n"
        "    cash: 'no'\n"
        "    # about the columns\n"
        "  firm: OIB\n"
        "models: [mlp]\n"
        "validation: {folds: 5, seed: 1}\n"
        "# end\n"
    )


def test_a_value_with_an_alias_is_not_changed_in_both_places():
    assert changed("a: &shared\n  x: 1\nb: *shared\n", {"a.x": 2}) is None


@given(SECTIONS, SECTIONS)
def test_the_new_text_holds_the_new_keys(old, new):
    text = rewritten(as_yaml(old), old, new)
    if text is None:
        # Only a line break within a text is too much for it.
        assert "\\n" in repr([old, new])
    else:
        assert parse_yaml(text, "text") == new
