"""A SPiCT fit's states and reference points on the log scale, with what is known of their errors.

The sdreport has them if it was made in full. Otherwise they follow from the estimates.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from shark_calc.arrays import FloatArray, IntArray
from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.programs.r_objects import RValue

POINTS = ("MSY", "Bmsy", "Fmsy")


class LogEstimates(NamedTuple):
    """Each of `terms` is a weight and rows of the sdreport. The error is their weighted sum."""

    value: FloatArray
    sd: FloatArray
    terms: tuple[tuple[float, IntArray], ...] = ()

    @classmethod
    def without_errors(cls, value: FloatArray) -> "LogEstimates":
        return cls(value, np.full(len(value), np.nan))

    def at(self, places: IntArray) -> "LogEstimates":
        terms = tuple((weight, rows[places]) for weight, rows in self.terms)
        return LogEstimates(self.value[places], self.sd[places], terms)


@dataclass(frozen=True)
class SpictStates:
    fit: RValue

    @cached_property
    def time(self) -> FloatArray:
        return self.fit["inp"]["time"].numbers()

    @cached_property
    def last_step(self) -> int:
        """The time step in which the data end."""
        return int(self.fit["inp"]["indlastobs"].numbers()[0]) - 1

    @cached_property
    def regimes(self) -> IntArray:
        """The period of productivity that each time step belongs to."""
        if "ir" not in self.fit["inp"]:
            return np.zeros(len(self.time), int)
        return self.fit["inp"]["ir"].numbers().astype(int) - 1

    @cached_property
    def covariance(self) -> FloatArray | None:
        if "cov" not in self.fit or not self.fit.number("pdHess"):
            return None
        matrix = self.fit["cov"].numbers()
        return matrix if matrix.ndim == 2 else None

    @property
    def is_seasonal(self) -> bool:
        return bool(self.fit["inp"].number("seasontype"))

    @property
    def growth_varies(self) -> bool:
        return any(self.fit["inp"].number(key) for key in ("timevaryinggrowth", "logmcovflag"))

    @property
    def stated_kind(self) -> str:
        """Of the reference points: "s" for stochastic, or "d" for deterministic."""
        return "d" if self.fit["inp"].text("msytype") == "d" else "s"

    @cached_property
    def kind(self) -> str:
        """Deterministic too where SPiCT's approximation to the stochastic points is negative."""
        if self.stated_kind == "d":
            return "d"
        ratios = (self.reported(name) for name in ("logBBmsy", "logFFmsy"))
        needed = [*self.points("s").values(), *(x for x in ratios if x is not None)]
        return "s" if all(np.isfinite(x.value).all() for x in needed) else "d"

    def steps(self, years: IntArray) -> IntArray:
        """The time step at the start of each year."""
        return np.abs(self.time[:, None] - years).argmin(axis=0)

    def reported(self, name: str) -> LogEstimates | None:
        if "value" not in self.fit:
            return None
        rows = np.flatnonzero(np.array(self.fit["value"].names) == name)
        if not rows.size:
            return None
        value, sd = self.fit["value"].numbers()[rows], self.fit["sd"].numbers()[rows]
        return LogEstimates(value, self._trusted(sd), ((1.0, rows),))

    def parameter(self, name: str) -> LogEstimates:
        """A fixed or a random effect. One that was not estimated has no SD."""
        fit, value = self.fit, self.fit["pl"][name].numbers().ravel()
        for part, variances in (("par.fixed", "cov.fixed"), ("par.random", "diag.cov.random")):
            if part in fit and variances in fit:
                is_named = np.array(fit[part].names) == name
                if is_named.sum() == len(value):
                    variance = fit[variances].numbers()
                    sd = np.sqrt(np.diag(variance) if variance.ndim == 2 else variance)
                    return LogEstimates(fit[part].numbers()[is_named], self._trusted(sd[is_named]))
        return LogEstimates.without_errors(value)

    def _trusted(self, sd: FloatArray) -> FloatArray:
        return np.where(np.isfinite(sd) & bool(self.fit.number("pdHess")), sd, np.nan)

    def points(self, kind: str) -> dict[str, LogEstimates]:
        """Each reference point of one kind, by regime. They are NaN if invalid or not saved."""
        msy, k, n = (self.parameter(name).value for name in ("logm", "logK", "logn"))
        bmsy = np.broadcast_to(k - n / np.expm1(n), msy.shape)
        points = {}
        for name, value in zip(POINTS, (msy, bmsy, msy - bmsy), strict=True):
            if kind == "s":
                is_saved = self.stated_kind == "s"
                value = np.log(self.fit["report"][name].numbers()) if is_saved else value * np.nan
            points[name] = self.reported(f"log{name}{kind}") or LogEstimates.without_errors(value)
        return points

    @cached_property
    def growth_rate(self) -> LogEstimates:
        """By regime: r = m n^(n / (n - 1)) / K."""
        m, k, n = (self.parameter(name).value for name in ("logm", "logK", "logn"))
        return self.reported("logr") or LogEstimates.without_errors(m - k - n / np.expm1(-n))

    @cached_property
    def series(self) -> dict[str, LogEstimates]:
        """By time step. F is without its seasonal pattern, as in SPiCT's summary."""
        suffixes = ("notS", "notS") if self.is_seasonal else ("s", "")
        fishing = self.reported(f"logF{suffixes[0]}")
        f_ratio, stock_ratio = self.reported(f"logFFmsy{suffixes[1]}"), self.reported("logBBmsy")
        biomass, points = self.parameter("logB"), self.points(self.kind)
        bmsy, fmsy = points["Bmsy"].at(self.regimes), points["Fmsy"].at(self.regimes)
        depletion = LogEstimates.without_errors(biomass.value - self.parameter("logK").value)
        if fishing is None:
            if self.is_seasonal or self.fit["inp"].number("simple"):
                raise self._incomplete("fishing mortality")
            fishing = self.parameter("logF")
        if stock_ratio is None or f_ratio is None or self.kind != self.stated_kind:
            if self.growth_varies:
                raise self._incomplete("valid Fmsy for each year")
            stock_ratio = LogEstimates.without_errors(biomass.value - bmsy.value)
            f_ratio = LogEstimates.without_errors(fishing.value - fmsy.value)
        elif bmsy.terms and (k := self.reported("K")):
            # The sdreport has no row for log B, but it is log B/Bmsy + log Bmsy.
            biomass = biomass._replace(terms=stock_ratio.terms + bmsy.terms)
            over_k = (-1 / k.value[0], np.repeat(k.terms[0][1], len(self.time)))
            depletion = depletion._replace(terms=(*biomass.terms, over_k))
        return {"BBmsy": stock_ratio, "FFmsy": f_ratio, "BK": depletion, "B": biomass, "F": fishing}

    def joint_covariance(self, parts: list[LogEstimates]) -> FloatArray | None:
        """Of all their values in turn, if the sdreport gives it."""
        if self.covariance is None or not all(part.terms for part in parts):
            return None
        used = np.unique(np.concatenate([rows for part in parts for _, rows in part.terms]))
        slopes = np.vstack(
            [np.sum([w * (rows[:, None] == used) for w, rows in x.terms], axis=0) for x in parts]
        )
        joint = slopes @ self.covariance[np.ix_(used, used)] @ slopes.T
        return joint if np.isfinite(joint).all() and (np.diag(joint) > 0).all() else None

    def _incomplete(self, missing: str) -> InputError:
        remedy = (
            "Fit it again with SPiCT's defaults for inp$do.sd.report, inp$reportall and "
            'inp$reportmode, and with inp$msytype = "d" if its stochastic Fmsy is negative.'
        )
        return InputError([Problem(self.fit.file, f"the fit holds no {missing}.", remedy)])
