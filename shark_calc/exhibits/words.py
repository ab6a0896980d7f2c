"""Names, lists and warnings as they read in labels and sentences."""

from collections.abc import Iterable

from shark_calc.exhibits.report import Report
from shark_calc.exhibits.theme import plain_text
from shark_calc.headings import heading


def label(name: object) -> str:
    """The same, safe for a figure."""
    return plain_text(heading(name))


def listed(items: Iterable[object]) -> str:
    """Items in a sentence.

    >>> listed(["a"]), listed(["a", "b", "c"])
    ('a', 'a, b and c')
    """
    *others, last = [*map(str, items)] or ["none"]
    return f"{', '.join(others)} and {last}" if others else last


def span(years: Iterable[int]) -> str:
    ordered = sorted(years)
    return f"{ordered[0]}" if ordered[0] == ordered[-1] else f"{ordered[0]}–{ordered[-1]}"


def doubts(report: Report, analysis: str) -> str:
    """The warnings of an analysis as sentences, each with its run's name if there are several."""
    runs = report.scenarios(analysis)
    found = (
        f"{heading(run)}: {warning}" if len(runs) > 1 else warning
        for run in runs
        for warning in report.output(analysis, run).warnings
    )
    return " ".join(found) or "The checks found nothing suspect."
