"""The report's section on a sweep."""

import pandas as pd

from benchmark.reporting import overview_figures
from benchmark.reporting.drawing import image
from benchmark.reporting.html_page import Picture, Section
from benchmark.results.record import SweepRecord
from benchmark.storage import file_name


def search_section(record: SweepRecord, tables: dict[str, pd.DataFrame]) -> Section:
    text = (
        "Search values are means over inner folds of the training rows, and the best of many is optimistic. The "
        "held-out figures are the ones to quote. trials.csv has every trial."
    )
    section = Section("The search", [text]).with_table("sweep", tables["sweep"])
    for name, search in record.studies.items():
        trials = tables["trials"][tables["trials"]["model"] == name]
        history = overview_figures.search_history(trials, name, search.objective, record.stamp)
        section.pictures.append(
            Picture(f"history_{file_name(name)}", image(history), f"The trials for {name}")
        )
        if search.importance:
            sizes = pd.Series(search.importance)
            chart = overview_figures.bars(
                sizes, f"Parameters that matter to {name}", "Share of importance", record.stamp
            )
            section.pictures.append(
                Picture(
                    f"parameters_{file_name(name)}",
                    image(chart),
                    f"Parameter importance for {name}",
                )
            )
        section.points += [f"{name}: {warning}" for warning in search.warnings]
    return section
