"""Findings across model runs, in words that the results choose."""

from collections.abc import Iterable, Sequence

from shark_calc.exhibits.kinds import InlineValue, Sentence
from shark_calc.exhibits.models.labels import level_words
from shark_calc.exhibits.notes import range_note
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.review.limits import (
    quoted,
    with_faults,
    with_proxies,
    without_projection,
    without_uncertainty,
)
from shark_calc.exhibits.review.reviewed import Reviewed, reviewed_runs
from shark_calc.inputs.sections.rebuilding import Settings

_STATES = {"overfished": "the stock is {}overfished", "overfishing": "overfishing is {}occurring"}


def span(values: Iterable[float], spec: str = "2s") -> str:
    """From the least to the greatest.

    >>> span([0.5, 0.123, 0.3]), span([2.001, 2.002])
    ('0.12 to 0.50', '2.0')
    """
    ordered = sorted(values)
    return " to ".join(dict.fromkeys(format_number(x, spec) for x in (ordered[0], ordered[-1])))


def status_span(
    report: Report, quantity: str, spec: str = "2s", runs: Sequence[str] | None = None
) -> InlineValue:
    """The range of the runs' estimates of `depletion`, `stock_ratio` or `f_ratio`."""
    chosen = reviewed_runs(report, "status", runs) if runs else _counted(report)
    return across(chosen, f"{quantity}//estimate", spec)


def _counted(report: Report) -> list[Reviewed]:
    """The runs that findings are drawn from: the usable ones, or all if none is."""
    runs = reviewed_runs(report, "status")
    return [run for run in runs if not run.fit.faults] or runs


def across(runs: Sequence[Reviewed], result: str, spec: str) -> InlineValue:
    """The range of one result over the runs that have it."""
    if not (values := [value for run in runs if (value := run.value(result))]):
        return InlineValue("an unknown share" if result.startswith("depletion") else "unknown")
    return value_range(values, f"{runs[0].section}/*/{result}", spec)


def value_range(values: Sequence[InlineValue], address: str, spec: str) -> InlineValue:
    """Their span, traced to the inputs of them all."""
    inputs = sorted({file for value in values for file in value.inputs})
    text = span((value.number or 0.0 for value in values), spec)
    return InlineValue(text, address, inputs, note=range_note(values))


def likely_in(report: Report, state: str) -> list[Reviewed]:
    """The runs in which `below_bmsy`, `overfished` or `overfishing` is more likely than not."""
    return [
        run
        for run in _counted(report)
        if run.review.number(state, "estimate" if run.fit.draws is None else "probability") > 0.5
    ]


def _hedge(report: Report) -> str:
    """An estimate alone does not show what is probable."""
    return (
        "probably" if any(run.fit.draws is not None for run in _counted(report)) else "apparently"
    )


def _verdict(report: Report, state: str, word: str) -> str:
    """Whether the state is more likely than not, and in how many runs."""
    count, total = len(likely_in(report, state)), len(_counted(report))
    verdict = f"{_hedge(report)} {word}" if count else f"{_hedge(report)} not {word}"
    if 0 < count < total:
        return f"{verdict} according to {count} of the {total} model runs"
    return verdict + {1: "", 2: " (both model runs)"}.get(total, f" (all {total} model runs)")


def status_sentence(report: Report) -> str:
    runs, faults = _counted(report), with_faults(reviewed_runs(report, "status"))
    year = span((run.fit.last_year for run in runs), "d")
    if " to " in year:
        year = f"the last year of each run ({year})"
    finding = (
        f"In {year}, the {report.stock.name} stock was "
        f"{_verdict(report, 'overfished', 'overfished')}, and overfishing was "
        f"{_verdict(report, 'overfishing', 'occurring')}."
    )
    if runs[0].fit.faults:
        parts = [faults, "The stock's status is therefore not known.", with_proxies(runs)]
    else:
        left_out = faults and f"{faults} These findings are from {quoted(r.label for r in runs)}."
        parts = [finding, without_uncertainty(runs), with_proxies(runs), left_out]
    return " ".join(filter(None, parts))


def threshold(report: Report) -> InlineValue:
    """The share of Bmsy below which the stock is overfished."""
    return across(reviewed_runs(report, "status"), "minimum_stock_size//value", ".2f")


def range_sentence(report: Report) -> Sentence:
    fits = [run.fit for run in _counted(report)]
    return Sentence(
        "For the record only, the stock is put at "
        if fits[0].faults
        else "The stock is estimated at ",
        status_span(report, "depletion", ".0%"),
        " of its unfished size and ",
        status_span(report, "stock_ratio"),
        f" times its {level_words(fits)}, with fishing mortality at ",
        status_span(report, "f_ratio"),
        f" times its {level_words(fits)}.",
    )


def agreement_sentence(report: Report) -> str:
    total = len(_counted(report))
    if any(run.fit.faults for run in _counted(report)):
        return "No run is usable, so their agreement would show nothing."
    if total == 1 < len(report.scenarios("status")):
        return "Only one model run is usable, so nothing shows how much its form matters."
    if total == 1:
        return "Only one model run is reviewed, so nothing shows how much its form matters."
    return " ".join(
        f"The runs disagree on whether {words.format('')}. That is likely only in "
        f"{quoted(run.label for run in runs)}."
        if 0 < len(runs := likely_in(report, state)) < total
        else f"The runs agree that {words.format(_hedge(report) + (' ' if runs else ' not '))}."
        for state, words in _STATES.items()
    )


def needs_no_rebuilding(run: Reviewed) -> bool:
    year = run.value("unfished_year//value")
    return bool(year and year.number == run.fit.last_year + 1)


def rebuilding_sentence(report: Report) -> Sentence:
    runs = reviewed_runs(report, "rebuilding")
    if not (projected := [run for run in runs if run.can_project]):
        return Sentence(f"{without_projection(runs)} There is therefore no outlook.")
    outlook = _outlook(report.project.section(Settings), projected)
    return Sentence(*outlook.parts, f" {without_projection(runs)}".rstrip())


def _outlook(settings: Settings, runs: Sequence[Reviewed]) -> Sentence:
    reached = [run for run in runs if run.value("unfished_year//value")]
    opening = (
        f"With no fishing, the stock has a {settings.probability:.0%} chance of being at or above "
        "its MSY level"
    )
    never = f"within {settings.most_years} years"
    if all(map(needs_no_rebuilding, runs)):
        return Sentence("The stock needs no rebuilding.")
    if not reached:
        return Sentence(f"{opening} in no year {never}.")
    years = across(reached, "unfished_year//value", "d")
    varies = ", depending on the run" if " to " in years.text else ""
    missed = len(runs) - len(reached)
    rest = f" In {missed} of the {len(runs)} runs it does not get there {never}." if missed else ""
    return Sentence(f"{opening} by ", years, f"{varies}.{rest}")
