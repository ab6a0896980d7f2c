"""A report's stock and recruitment by year."""

import pandas as pd

from shark_calc.inputs.programs.ss3.observations import summed
from shark_calc.inputs.programs.ss3.report import YEAR, Ss3Report
from shark_calc.inputs.programs.ss3.text import numbers, whole_numbers


def history(report: Ss3Report) -> pd.DataFrame:
    """Biomass is that of the first season. Only one season spawns, and any may recruit."""
    section = report.section("TIME_SERIES")
    rows = section.table(
        {"year": YEAR, "era": "era", "season": "seas"}
        | {"biomass": "bio_all", "spawners": "spawnbio|ssb", "recruits": "recruit_0"}
    )
    rows = rows[rows["era"].isin(("TIME", "FORE"))]
    rows = rows.assign(
        year=whole_numbers(section, rows["year"]),
        biomass=numbers(rows["biomass"]).where(whole_numbers(section, rows["season"]) == 1, 0),
        spawners=numbers(rows["spawners"].replace("_", "0")),
        recruits=numbers(rows["recruits"]),
    )
    counts = rows["year"].value_counts().reindex(range(report.years[0], report.years[1] + 1))
    parts = (report.shape["areas"] or 0) * (report.shape["seasons"] or 0) or counts.max()
    if (is_incomplete := counts != parts).any():
        year = is_incomplete.idxmax()
        raise section.refusal(f"TIME_SERIES does not have each area and season once in {year}.")
    return summed(rows, ["year", "era"], ["biomass", "spawners", "recruits"])


def recruitment(report: Ss3Report) -> pd.DataFrame:
    """The years before the model's first hold the deviations of its initial ages."""
    section = report.section("SPAWN_RECRUIT")
    measured = {
        "spawners": "spawnbio|spawn_bio|ssb",
        "expected": "exp_recr",
        "recruits": "pred_recr",
        "deviation": "dev",
    }
    rows = section.table({"year": YEAR, **measured, "era": "era"})
    rows = rows[rows["era"] != ""]  # In some versions the points of the curve follow at once.
    rows = rows.assign(year=whole_numbers(section, rows["year"]))
    rows = rows[rows["year"] <= report.last_year]
    return rows.assign(**{name: numbers(rows[name]) for name in measured})
