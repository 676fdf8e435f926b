"""The firms that `portable` is fitted to."""

from pathlib import Path

import pandas as pd

from benchmark.config.loading import load_configs
from benchmark.firms.labelled import Firms, select_firms
from benchmark.firms.panel import load_panel
from experiments.portable.curves import KNOTS


def load_countries() -> dict[str, Firms]:
    configs = load_configs(Path(__file__).with_name("countries.yaml"))
    return {config.data.name: select_firms(load_panel(config.data)) for config in configs}


def ratios_of(countries: dict[str, Firms]) -> pd.DataFrame:
    tables = []
    for country, firms in countries.items():
        ratios = {ratio: firms.panel.statements.values(ratio)[firms.rows] for ratio in KNOTS}
        tables.append(pd.DataFrame(ratios).assign(insolvent=firms.label, country=country))
    return pd.concat(tables, ignore_index=True)
