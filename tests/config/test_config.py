from pathlib import Path

import pytest

from benchmark.config.loading import load_configs
from benchmark.errors import InputError
from benchmark.evaluation.entries import parse_models


def load(text, *overrides):
    Path("sub").mkdir(exist_ok=True)
    Path("sub/study.yaml").write_text(text, encoding="utf-8")
    configs = load_configs("sub/study.yaml", overrides)
    parse_models(configs[0].models)
    return configs


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("validaton: {}", "unknown key 'validaton'. Did you mean 'validation'"),
        ("validation: {fold: 3}", "validation: unknown key 'fold'. Did you mean 'folds'"),
        ("validation: {folds: many}", "validation.folds: should be a valid integer"),
        ("validation: {test_from: 2015}", "need `scheme: out_of_time`"),
        ("models: [xgbost]", "no model 'xgbost'. Did you mean 'xgboost'"),
        (
            "models: [{xgboost: {max_dept: 3}}]",
            "models.xgboost: unknown key 'max_dept'. Did you mean 'max_depth'",
        ),
        ("models: [{bex: {cost_of_equity: 4}}]", "must be a fraction"),
        ("models: [{bex: {cost_of_equity: 0,04}}]", "Write decimals with a point"),
        ("population_rate: 0,02", "Write decimals with a point"),
        ("models: [{zmijewski: {coefficients: round}}]", "Did you mean 'rounded'"),
        ("models: [altman_sabato]", "add `refit: logit`"),
        ("models: [{mine: {formula: {weights: {current_ratio: 1}}}}]", "which side is risky"),
        ("models: [{mine: {classifier: os.getcwd}}]", "not a scikit-learn classifier"),
        (
            "models: [{mine: {classifier: sklearn.svm.SVC, params: {kernal: rbf}}}]",
            "Did you mean 'kernel'",
        ),
        ("name: a\nname: b", "line 2: the key 'name' is repeated"),
        ("name: !!python/object/apply:os.getcwd []", "line 1"),
        ("data: &loop {files: [*loop]}", "without end"),
        ("format: 2", "Upgrade insolbench"),
        ("", "holds no keys"),
    ],
)
def test_faults_name_their_place_and_the_remedy(text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_no_is_a_word_and_codes_keep_their_zeros():
    (config,) = load(
        "data: {label: {column: aktivan, insolvent: [no, 007, 1, true]}}\ncost_ratio: 1e2"
    )
    assert config.data.label.insolvent == ["no", "007", "1", "true"]
    assert config.cost_ratio == 100


def test_paths_are_relative_to_the_config_and_the_name_is_its_own():
    (config,) = load(r"data: {path: 'in\firms.csv'}")
    assert Path(config.data.path) == Path("sub/in/firms.csv").resolve()
    assert config.name == "study"


def test_overrides():
    sets = (
        "validation.folds=10",
        "models.xgboost.max_depth=2",
        "data.decimal=,",
        "data.label.insolvent=[no]",
        "name=a: #1",
    )
    (config,) = load("data: {label: status}\nmodels: [bex, xgboost]", *sets)
    assert (config.validation.folds, config.data.decimal, config.name) == (10, "comma", "a: #1")
    assert config.models == ["bex", {"xgboost": {"max_depth": 2}}]
    assert (config.data.label.column, config.data.label.insolvent) == ("status", ["no"])
    with pytest.raises(InputError, match="write key=value"):
        load("name: a", "folds")


def test_lists_of_data_sets_and_horizons_become_cases():
    configs = load(
        "data: [{dataset: polish, horizon: [1, 5]}, {dataset: taiwan, validation: {folds: 3}}]"
    )
    assert [config.data.name for config in configs] == [
        "polish, horizon 1",
        "polish, horizon 5",
        "taiwan",
    ]
    assert [config.validation.folds for config in configs] == [5, 5, 3]


def test_the_ladder_and_variants_get_names_of_their_own():
    models = [
        "bex",
        {"bex": {"ladder": ["probit", "mlp"]}},
        "zmijewski",
        {"zmijewski": {"coefficients": "rounded"}},
    ]
    names = [
        "bex",
        "bex_cutoff",
        "bex_refit_probit",
        "mlp_on_bex",
        "zmijewski",
        "zmijewski_rounded",
    ]
    assert [entry.name for entry in parse_models(models)] == names
