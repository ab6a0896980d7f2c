"""The quantities that every production model reports, from its draws of the stock's history."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from shark_calc.arrays import FloatArray, IntArray
from shark_calc.models.production.dynamics import ProductionCurve


@dataclass(frozen=True)
class Trajectories:
    """Draws of ``r`` and ``k`` [draw], with ``depletion`` and ``catch`` by [draw, year]."""

    curve: ProductionCurve
    years: IntArray
    r: FloatArray
    k: FloatArray
    depletion: FloatArray
    catch: FloatArray

    def take(self, draws: IntArray) -> Self:
        """The draws at these positions."""
        r, k, depletion, catch = (x[draws] for x in (self.r, self.k, self.depletion, self.catch))
        return type(self)(self.curve, self.years, r, k, depletion, catch)

    def status(self, years: slice = slice(None)) -> dict[str, FloatArray]:
        """Biomass, B/K, B/Bmsy and F/Fmsy by [draw, year], where F is catch over biomass."""
        depletion = self.depletion[:, years]
        biomass = depletion * self.k[:, None]
        return {
            "biomass": biomass,
            "depletion": depletion,
            "stock_ratio": depletion / self.curve.bmsy_over_k,
            "f_ratio": self.catch[:, years] / biomass / self.curve.fmsy(self.r)[:, None],
        }


def indicators(stock: Trajectories) -> dict[tuple[str, int | None], FloatArray]:
    """Draws of each performance indicator, keyed by its name and its year, if it has one.

    The replacement yield is the last year's surplus production.
    """
    first, last = int(stock.years[0]), int(stock.years[-1])
    now = {name: values[:, 0] for name, values in stock.status(slice(-1, None)).items()}
    replacement = stock.k * stock.curve.production(now["depletion"], stock.r)
    catch = stock.catch[:, -1]
    return {
        ("MSY", None): stock.curve.msy(stock.r, stock.k),
        ("biomass", first): stock.depletion[:, 0] * stock.k,
        **{(name, last): values for name, values in now.items()},
        ("biomass_over_initial", last): now["depletion"] / stock.depletion[:, 0],
        ("catch_over_replacement", last): np.divide(
            catch, replacement, out=np.zeros_like(replacement), where=catch > 0
        ),
    }
