"""The stock's history for given parameters, and its derivatives.

A parameter vector holds the virgin biomass, the pup survival at low density and then each
fleet's level of historical catch. Everything else is data, the number of years included, so that
runs and projections share one compilation.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from shark_calc.arrays import FloatArray
from shark_calc.inference.namespace import Numeric, namespace
from shark_calc.models.age_structured.dynamics import TINY, Population, advance, populate
from shark_calc.models.age_structured.stock import AgeStructuredStock, Gear, total

_CHUNK = 100  # Draws whose numbers at age fit in the processor's cache together.
_ROOM = 96  # Histories are allotted years in multiples of this.


@dataclass(frozen=True)
class AgeStructuredModel:
    """A stock, its fleets and surveys, and the catches by [year, fleet].

    A fleet takes its `recorded` catch plus `ramp` times its level of historical catch.
    """

    stock: AgeStructuredStock
    fleets: Gear
    surveys: Gear
    recorded: FloatArray
    ramp: FloatArray

    def population(self, parameters: FloatArray) -> Population:
        return populate(self.stock, self.fleets, parameters[..., 0], parameters[..., 1])

    def closed_for(self, years: int) -> Self:
        """The same model, followed by years without fishing."""
        after = ((0, years), (0, 0))
        return replace(self, recorded=np.pad(self.recorded, after), ramp=np.pad(self.ramp, after))

    def pooled(self) -> Self:
        """The same model in half the arithmetic, if the sexes die and are caught alike.

        The sex ratio is then that at birth in every age and year, so one class with the sexes'
        mean weight and fecundity gives exactly the same results.
        """
        rates = self.stock.mortality, self.fleets.selectivity, self.surveys.selectivity
        if any(np.ptp(rate, axis=-2).any() for rate in rates):
            return self

        def mean(by_sex: FloatArray) -> FloatArray:
            return (self.stock.birth[:, :1] * by_sex).sum(axis=-2, keepdims=True)

        birth = self.stock.birth.sum(axis=0, keepdims=True)
        return replace(
            self,
            stock=AgeStructuredStock(*map(mean, self.stock))._replace(birth=birth),
            fleets=Gear(*map(mean, self.fleets)),
            surveys=Gear(*map(mean, self.surveys)),
        )


class AgeStructuredHistory(NamedTuple):
    """By [year, draw], with a last axis for fleets or surveys.

    Biomass, numbers (pups included), mature numbers and pups are those at the start of the year.
    `log_vulnerable` is the log of what each survey can see at mid-year, and `shortfall` the share
    of each fleet's catch that the stock could not supply.
    """

    biomass: Numeric
    numbers: Numeric
    mature: Numeric
    pups: Numeric
    exploitation: Numeric
    log_vulnerable: Numeric
    shortfall: Numeric


def simulate(
    model: AgeStructuredModel, parameters: FloatArray
) -> tuple[FloatArray, AgeStructuredHistory]:
    """The numbers that open the year after the last, and the history, for [draw, parameter]."""
    import jax

    compiled, size, years = _compiled(_simulate), len(parameters), len(model.recorded)
    data = jax.device_put(_as_data(model))
    padded = np.pad(parameters, ((0, -size % _CHUNK), (0, 0)), mode="edge")
    finals, histories = [], []
    for chunk in np.split(padded, len(padded) // _CHUNK):
        final, history = compiled(data, chunk)
        finals.append(np.asarray(final))
        histories.append(_first(years, history))
    columns = (np.concatenate(column, axis=1)[:, :size] for column in zip(*histories, strict=True))
    return np.concatenate(finals)[:size], AgeStructuredHistory(*columns)


def linearize(
    model: AgeStructuredModel, parameters: FloatArray
) -> tuple[AgeStructuredHistory, AgeStructuredHistory]:
    """The history at one vector, and its derivatives by each parameter's logarithm.

    Both have one "draw" for each parameter. The derivatives are exact (forward-mode automatic
    differentiation).
    """
    history, slopes = _compiled(_linearize)(_as_data(model), parameters)
    return _first(len(model.recorded), history), _first(len(model.recorded), slopes)


def _as_data(model: AgeStructuredModel) -> tuple[Any, ...]:
    padded = model.closed_for(-len(model.recorded) % _ROOM)
    return model.stock, model.fleets, model.surveys, padded.recorded, padded.ramp, len(model.ramp)


def _first(years: int, history: AgeStructuredHistory) -> AgeStructuredHistory:
    return AgeStructuredHistory(*(np.asarray(column)[:years] for column in history))


def _simulate(data: tuple[Any, ...], parameters: Numeric) -> tuple[Numeric, AgeStructuredHistory]:
    import jax

    xp, (stock, fleets, surveys, recorded, ramp, years) = namespace(parameters), data
    population = populate(stock, fleets, parameters[:, 0], parameters[:, 1])

    def one_year(
        index: Numeric, carried: tuple[Numeric, AgeStructuredHistory]
    ) -> tuple[Numeric, AgeStructuredHistory]:
        start, history = carried
        catch = recorded[index] + ramp[index] * parameters[:, 2:]
        following, year = advance(population, start, catch, xp.zeros_like(catch))
        seen = xp.einsum("dsa,gsa->dg", year.middle, surveys.selectivity * surveys.weight)
        row = AgeStructuredHistory(
            biomass=stock.biomass(start),
            numbers=total(stock.with_pups(start), xp.ones_like(stock.weight)),
            mature=total(start, stock.maturity),
            pups=stock.pups(start),
            exploitation=year.exploitation,
            log_vulnerable=xp.log(seen + TINY),
            shortfall=(catch - year.caught) / xp.where(catch > 0, catch, 1.0),
        )
        return following, jax.tree.map(lambda rows, new: rows.at[index].set(new), history, row)

    by_draw = xp.zeros((len(recorded), len(parameters)))
    by_fleet, by_survey = (xp.zeros((*by_draw.shape, len(g.weight))) for g in (fleets, surveys))
    blank = AgeStructuredHistory(by_draw, by_draw, by_draw, by_draw, by_fleet, by_survey, by_fleet)
    return jax.lax.fori_loop(0, years, one_year, (population.virgin, blank))


def _linearize(
    data: tuple[Any, ...], parameters: Numeric
) -> tuple[AgeStructuredHistory, AgeStructuredHistory]:
    import jax

    xp = namespace(parameters)
    copies = xp.tile(parameters, (len(parameters), 1))
    return jax.jvp(lambda at: _simulate(data, at)[1], (copies,), (xp.diag(parameters),))


def _compiled(function: Callable[..., Any]) -> Any:
    import jax

    from shark_calc.inference.compilation import compiled

    jax.config.update("jax_enable_x64", True)
    return compiled(operator.call, function)
