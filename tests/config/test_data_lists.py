"""Each item of a `data` list may have its own features and validation."""

import pytest

from benchmark.config.loading import load_configs

OWN = {"dataset": "synthetic", "validation": {"folds": 7}, "features": {"exclude": ["sales"]}}


@pytest.mark.parametrize("data", [[OWN], [OWN, {"path": "other.csv"}], OWN | {"horizon": [1]}])
def test_a_list_of_any_length_keeps_its_own_sections(data):
    first = load_configs({"data": data, "validation": {"folds": 3}})[0]
    assert first.validation.folds == 7
    assert list(first.features.exclude) == ["sales"]
