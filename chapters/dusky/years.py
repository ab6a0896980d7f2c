"""The last year of the data, and the years for which Cortés et al. (2006) print results."""

from shark_calc import Report
from shark_calc.exhibits.fisheries import catch_years

PRINTED_YEAR = 2003
"""The last year of their data. Only a comparison with print names it."""
HORIZON = 30
"""The years for which the models project."""


def last_year(report: Report) -> int:
    return catch_years(report)[-1]
