"""Sentences that the results choose."""

from shark_calc.exhibits.age_structured.runs import find
from shark_calc.exhibits.numbers import format_number
from shark_calc.exhibits.report import Report
from shark_calc.inputs.settings import BASE


def cautions(report: Report, run: str = BASE) -> str:
    """What the run had to assume, and each check that it failed."""
    (found,) = find(report, [run])
    return " ".join(found.output.warnings) or "The fit passed each of its own checks."


def status_sentence(report: Report, run: str = BASE) -> str:
    """Where the last year stands against virgin size and against MSY."""
    (found,) = find(report, [run])
    names, statistic = ("depletion", "stock_ratio", "f_ratio"), found.statistic
    now = {name: found.output.number(name, statistic, found.last_year) for name in names}
    stock, fishing = (format_number(now[name], "2s") for name in ("stock_ratio", "f_ratio"))
    return (
        f"In {found.last_year} the stock is at {now['depletion']:.0%} of its virgin size. Its "
        f"spawning stock is {'below' if now['stock_ratio'] < 1 else 'at or above'} the MSY level "
        f"(a ratio of {stock}), and exploitation is "
        f"{'above' if now['f_ratio'] > 1 else 'at or below'} the MSY rate (a ratio of {fishing})."
    )
