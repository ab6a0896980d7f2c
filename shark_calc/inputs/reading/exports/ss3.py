"""The `catch` and `CPUE` of r4ss's SS_readdat, and the `catch` and `cpue` of its SS_output."""

import pandas as pd

from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.reading.exports.export import Export
from shark_calc.inputs.reading.findings import listed
from shark_calc.inputs.reading.layout import Sheet

_EQUILIBRIUM = (
    "the equilibrium catch before the first year, which is not zero. The models here do not use "
    "it, so set how depleted the stock was at the start"
)


def data_catch(export: Export) -> Sheet:
    years, catch = export.numbers("year"), export.numbers("catch")
    export.leave_out((years == -999) & (catch == 0) | (years == -9999))
    export.leave_out(export.numbers("year") == -999, _EQUILIBRIUM)
    _leave_out_negated(export, "fleet")
    fleets = _fleet_names(export.rows["fleet"])
    if "unit" not in export.rows and fleets.nunique() > 1:
        export.warn(
            "Stock Synthesis may count some fleets in thousands of fish, and this table does not "
            'say which. All are added as one unit. If they differ, add a column "unit".'
        )
    cells = _yearly_catch(export, fleets, export.numbers("catch"))
    sources = {"year": "year", "fleet": "fleet", "catch": "catch", "unit": export.first("unit")}
    return export.as_sheet("Stock Synthesis's catch data", cells, sources | _season(export))


def report_catch(export: Export) -> Sheet:
    name, dead = export.first("fleetname", "name", "fleet"), export.first("deadbio", "killbio")
    observed = export.first("catch", "obs")  # The first is a column that the settings chose.
    is_initial = export.rows["year"].str.casefold() == "init"
    if not is_initial.any() and "vulnbio" in export.rows:
        # r4ss dates these rows a year before the first. No biomass is vulnerable in them.
        is_first = export.numbers("year") == export.numbers("year").min()
        is_initial = is_first & (export.numbers("vulnbio")[is_first] == 0).all()
    is_zero = pd.to_numeric(export.rows[observed], errors="coerce") == 0
    export.leave_out(is_initial, "" if is_zero[is_initial].all() else _EQUILIBRIUM)
    fleets, catch = _fleet_names(export.rows[name]), export.numbers(observed)
    if observed == "obs" and dead:
        totals = pd.DataFrame({"obs": catch, "dead": export.numbers(dead)}).groupby(fleets).sum()
        if unlike := [*totals.index[(totals["dead"] - totals["obs"]).abs() > 0.01 * totals["obs"]]]:
            catch = catch.mask(fleets.isin(unlike), export.numbers(dead))
            export.warn(
                f'for {listed(unlike)}, "Obs" is in numbers or is not all of the dead catch, so '
                f'the model\'s dead weight, "{export.header(dead)}", is read. To read "Obs", state '
                "`columns: {catch: Obs}` for this table."
            )
        else:
            dead = ""
    sources = {"year": "year", "fleet": name, "catch": observed} | _season(export)
    sources["dead weight"] = dead if observed == "obs" else ""
    cells = _yearly_catch(export, fleets, catch)
    return export.as_sheet("the catch of a Stock Synthesis report", cells, sources)


def _season(export: Export) -> dict[str, str]:
    return {"season": export.first("seas", "season")}


def _yearly_catch(export: Export, fleets: pd.Series, catch: pd.Series) -> pd.DataFrame:
    """Seasons added up, and a zero for each year that a fleet lacks, as Stock Synthesis has it."""
    file, years = export.sheet.file, export.numbers("year")
    faults = {
        "year": (~years.between(1800, 2200) | (years % 1 > 0), "is not a calendar year."),
        export.first("catch", "obs"): (catch < 0, "is not a valid catch (it must be at least 0)."),
    }
    for name, (is_wrong, message) in faults.items():
        for line, text in export.rows[name][is_wrong].items():
            raise InputError(
                [Problem(file, f"{text} {message}", "Correct it.", line, export.header(name))]
            )
    rows = pd.DataFrame({"year": years.astype(int), "fleet": fleets, "catch": catch})
    keys = rows[["year", "fleet"]].join(export.rows.filter(["seas", "season", "area", "unit"]))
    for line in keys.index[keys.duplicated()]:
        message = f"{rows.at[line, 'year']} of {rows.at[line, 'fleet']} has this season twice."
        raise InputError([Problem(file, message, "Keep one row for it, with all its catch.", line)])
    if rows.duplicated(["year", "fleet"]).any():
        export.warn("the seasons of each year are added up.")
    every = pd.MultiIndex.from_product(
        [fleets.unique(), range(rows["year"].min(), rows["year"].max() + 1)],
        names=["fleet", "year"],
    )
    grouped = rows.reset_index(names="line").groupby(["fleet", "year"])
    yearly = grouped.agg({"line": "min", "catch": "sum"}).reindex(every).reset_index()
    if lacking := [*yearly["fleet"][yearly["catch"].isna()].unique()]:
        export.warn(
            f"years with no row for {listed(lacking)} count as zero, as in Stock Synthesis."
        )
    nearest = yearly["line"].fillna(yearly.groupby("fleet")["line"].transform("min")).astype(int)
    cells = yearly.assign(catch=yearly["catch"].fillna(0).astype(float).map(repr))
    cells = cells[["year", "fleet", "catch"]].astype(str).set_axis(nearest.tolist())
    if "unit" not in export.rows:
        return cells
    units = export.rows["unit"]
    for line in units.index[units != units.groupby(fleets).transform("first")]:
        raise InputError([Problem(file, "this fleet has two units.", "Use one.", line, "unit")])
    return cells.assign(unit=units[nearest].to_numpy())


def data_indices(export: Export) -> Sheet:
    fleet, error = export.first("index", "fleet"), export.first("selog", "stderr")
    export.leave_out(export.numbers("year") == -9999)
    _leave_out_negated(export, fleet)
    series = _by_season(export, _fleet_names(export.rows[fleet]))
    sources = {"year": "year", "series": fleet, "index": "obs", "se_log": error}
    return export.as_indices("Stock Synthesis's index data", series, sources)


def report_indices(export: Export) -> Sheet:
    if "use" in export.rows:
        is_off = pd.to_numeric(export.rows["use"], errors="coerce") < 0
        export.leave_out(is_off, "observations that the model did not fit")
    name = export.first("fleetname", "name")
    # "SE" includes the extra error that the model estimated.
    has_input = "seinput" in export.rows and (export.texts("seinput") != "").all()
    error = "seinput" if has_input else "se"
    sources = {"year": "year", "series": name, "index": "obs", "se_log": error}
    series = _by_season(export, export.rows[name])
    return export.as_indices("the indices of a Stock Synthesis report", series, sources)


def _leave_out_negated(export: Export, fleet: str) -> None:
    is_off = (export.numbers("year") < 0) | export.rows[fleet].str.startswith("-")
    export.leave_out(is_off, "switched off by a negative year or fleet")


def _fleet_names(fleets: pd.Series) -> pd.Series:
    return fleets.map(lambda fleet: f"Fleet {fleet}" if fleet.isdecimal() else fleet)


def _by_season(export: Export, series: pd.Series) -> pd.Series:
    """A survey that is made several times a year becomes a series for each time."""
    time = export.first("month", "seas", "season")
    is_repeat = pd.concat([series, export.rows["year"]], axis="columns").duplicated()
    if not time or not (split := [*series[is_repeat].unique()]):
        return series
    export.warn(f"{listed(split)}: a year has several values, so each {time} is a series.")
    return series.mask(series.isin(split), series + f" {time} " + export.rows[time])
