"""What Brooks and Cortés print of the limits to sandbar and blacktip life histories."""

from shark_calc.exhibits.kinds import TableExhibit
from shark_calc.exhibits.report import Report
from shark_calc.exhibits.table import build_table

_STOCKS = ("Sandbar", "Gulf blacktip", "Atlantic blacktip")
_LIMITS = ("Least pup survival", "Greatest constant M", "Latest knife-edge maturity")


def printed_limits_table(report: Report) -> TableExhibit:
    return build_table(
        {"Stock": stock} | {x: report.printed("steepness", "Text", stock, x) for x in _LIMITS}
        for stock in _STOCKS
    )
