"""The indices of the table and those standardized from records, in one frame."""

import pandas as pd

from shark_calc.assessment.output import Output
from shark_calc.errors import AnalysisError

COLUMNS = ["year", "series", "index", "cv"]


def run(table: pd.DataFrame | None, default_cv: float | None, standardized: list[Output]) -> Output:
    sources = [output.frames["indices"][COLUMNS] for output in standardized]
    if table is not None:
        stated = table.reindex(columns=COLUMNS).dropna(subset="index")
        sources.insert(0, stated if default_cv is None else stated.fillna({"cv": default_cv}))
    names = [name for source in sources for name in source["series"].unique()]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise AnalysisError(
            f'The index "{repeated[0]}" is both in the table and standardized from records. '
            "Remove it from the table, or rename one."
        )
    rows = pd.concat(sources, ignore_index=True)
    ordered = [series.sort_values("year") for _, series in rows.groupby("series", sort=False)]
    return Output(frames={"indices": pd.concat(ordered, ignore_index=True)})
