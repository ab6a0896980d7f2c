"""What the imported runs are and find, in sentences."""

from shark_calc.errors import SharkCalcError
from shark_calc.exhibits.imported.forecast import forecast_sentence
from shark_calc.exhibits.imported.panels import detail
from shark_calc.exhibits.kinds import Sentence
from shark_calc.exhibits.models.estimates import interval_cells, traced
from shark_calc.exhibits.models.labels import fault_note, level_words, proxy_note, with_unit
from shark_calc.exhibits.models.runs import find_run, spec_of
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.review.reviewed import reviewed_runs
from shark_calc.inputs.sections.imported import Settings

_REFITS = ("Refits", "Jittered starts")


def first_run(report: Report, *origins: str) -> str:
    """The address of the first run of "ss3", "jabba", "spict" or a "table", tried in this order."""
    settings = report.project.section(Settings)
    if (name := next(filter(None, map(settings.first_of, origins)), None)) is None:
        keys = " or ".join(f'"{origin}"' for origin in origins)
        raise SharkCalcError(f"No imported run has the key {keys}. Add one, or remove this cell.")
    return f"imported/{name}"


def program(report: Report, run: str) -> str:
    return spec_of(report, run).name


def catch_sentence(report: Report, run: str) -> Sentence:
    if (catch := report.fit(run).catch) is None:
        return Sentence("The run's files give no catch.")
    unit, peak, last = report.fit(run).measures.catch_unit, catch.idxmax(), catch.index[-1]
    fleets = detail(report, run, "catch").groupby("fleet")["catch"].sum()
    largest = ""
    if (fleets > 0).sum() > 1:
        largest = (
            f" {fleets.idxmax()} took most, with {fleets.max() / fleets.sum():.0%} of the whole."
        )
    return Sentence(
        "The dead catch peaked at ",
        report.value(f"{run}/catch/{peak}/value"),
        f" {unit} in {peak}, and was ",
        report.value(f"{run}/catch/{last}/value"),
        f" {unit} in {last}.{largest}",
    )


def measures_sentence(report: Report, run: str) -> str:
    fit = report.fit(run)
    measures = fit.measures
    stock = with_unit(measures.stock_size, measures.stock_unit)
    return (
        f"Stock size, {measures.stock_symbol}, is the {stock}. Fishing mortality, "
        f"{measures.fishing_symbol}, is {measures.fishing}. {proxy_note(fit)}"
    ).strip()


def fit_sentence(report: Report, run: str) -> str:
    """That the run passed its own checks, or what it failed."""
    fit = report.fit(run)
    if fit.checks.empty:
        return "Nothing in the run's files shows whether it converged."
    if fit.checks["passed"].all():
        gradient = fit.checks["value"][fit.checks["check"] == "Largest gradient"]
        sizes = (f" Its largest gradient is {format_number(x, '2s')}." for x in gradient)
        return f"The run passed all {len(fit.checks)} checks that its files allow.{''.join(sizes)}"
    remedies = fit.checks.loc[~fit.checks["passed"], "remedy"].unique()
    return " ".join([fault_note(fit) or "Treat the run with caution.", *remedies])


def result_sentence(report: Report, run: str) -> Sentence:
    found = find_run(report, *run.split("/"))
    fit, parts = found.fit, []
    for name in ("stock_ratio", "f_ratio"):
        row = fit.estimates.loc[name]
        limits = " to ".join(map(str, interval_cells(row).values()))
        interval = f" (80% interval {limits})" if limits else ""
        parts.append((traced(report, found, row), f" times its {level_words([fit])}{interval}"))
    opening = "For the record only, in" if fit.faults else "In"
    return Sentence(
        f"{opening} {fit.last_year} the run puts the stock at ",
        *parts[0],
        ", and fishing mortality at ",
        *parts[1],
        ".",
    )


def cautions(report: Report) -> str:
    """For the Summary: the faults of each imported run's fit, and of its refits."""
    found = []
    for run in reviewed_runs(report, "diagnostics"):
        if not run.spec.is_imported:
            continue
        verdicts = run.review.frames["verdicts"]
        is_grave = verdicts["check"].isin(run.fit.checks["check"]) | verdicts["group"].isin(_REFITS)
        remedies = verdicts["remedy"][is_grave & verdicts["passed"].eq(False)].unique()
        if run.fit.checks.empty:
            found.append(f"“{run.label}”: {fit_sentence(report, run.name)}")
        elif len(remedies):
            found.append(f"“{run.label}”: {' '.join(map(_finding, remedies))}")
    return " ".join(found)


def _finding(remedy: str) -> str:
    """Its last sentence is for the analyst."""
    return remedy.rpartition(". ")[0] + "." if ". " in remedy else remedy


def outlook(report: Report) -> Sentence:
    """From the first usable run that has a forecast, or else from the base."""
    runs = [f"imported/{name}" for name in report.project.section(Settings).leading_runs]
    fits = {run: report.fit(run) for run in runs}
    run = next(
        (r for r, fit in fits.items() if "forecast" in fit.details and not fit.faults), runs[0]
    )
    return Sentence(
        f"“{program(report, run)}” was run elsewhere, and cannot be projected here under other "
        "catches. ",
        *forecast_sentence(report, run).parts,
    )
