"""Short names for a run's results, so that a sentence need not spell out each address."""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from shark_calc import Report
from shark_calc.exhibits.kinds import InlineValue

from .years import HORIZON, PRINTED_YEAR, last_year


@dataclass(frozen=True)
class RunResults:
    """The results of the run `analysis/scenario`.

    A result's `name` is the rest of its address, `quantity/key/statistic`. The statistic is
    `value` unless it is given. An empty key is the last year, for a quantity that is given by
    year, and the key `end` is the last year of the projections.
    """

    report: Report
    address: str

    @property
    def settings(self) -> Any:
        return self.report.settings(self.address)

    def value(self, name: str, spec: str = "3s", per: float = 1) -> InlineValue:
        return self.report.value(self._address(name), spec, per=per)

    def mean(self, name: str, spec: str = "3s", per: float = 1) -> InlineValue:
        return self.report.value(self._address(name, "mean"), spec, per=per)

    def median(self, name: str, spec: str = "3s", per: float = 1) -> InlineValue:
        return self.report.value(self._address(name, "median"), spec, per=per)

    def mode(self, name: str, spec: str = "3s", per: float = 1) -> InlineValue:
        return self.report.value(self._address(name, "mode"), spec, per=per)

    def number(self, name: str) -> float:
        return self.report.number(self._address(name))

    def published(self, name: str) -> InlineValue:
        """The printed twin, which is of the paper's last year."""
        return self.report.published(self._address(name, year=PRINTED_YEAR))

    def _address(self, name: str, statistic: str = "value", year: int | None = None) -> str:
        quantity, key, stated = [*name.split("/"), "", ""][:3]
        statistic, year = stated or statistic, year or last_year(self.report)
        start = f"{self.address}/{quantity}"
        if key == "end":
            key = str(year + HORIZON)
        elif not key and f"{start}//{statistic}" not in self.report.results.index:
            key = str(year)
        return f"{start}/{key}/{statistic}"


def runs_of(report: Report, analysis: str) -> SimpleNamespace:
    """Each run of an analysis, as the attribute that is named for its scenario."""
    scenarios = report.scenarios(analysis)
    return SimpleNamespace(**{name: RunResults(report, f"{analysis}/{name}") for name in scenarios})
