"""A tiny simulated shark stock, with the quantities that Stock Synthesis would derive for it."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

FIRST_YEAR, END_YEAR = 2001, 2020
YEARS = np.arange(FIRST_YEAR, END_YEAR + 4)  # The last three are the forecast.
AGES = np.arange(13)
LENGTH = 250 - 180 * np.exp(-0.18 * AGES)
MATURITY = 1 / (1 + np.exp(5 - AGES))
SHARES = {"Longline": 0.7, "Gillnet": 0.3}  # Of F.
SELECTIVITY = {"Longline": 1 / (1 + np.exp(3 - AGES)), "Gillnet": np.exp(-(((AGES - 2) / 4) ** 2))}
LITTER, SPR_TARGET, BIOMASS_TARGET = 4.0, 0.6, 0.4
R0, STEEPNESS, MORTALITY = "SR_LN(R0)", "SR_BH_steep", "NatM_uniform_Fem_GP_1"
DEVIATIONS = {f"Main_RecrDev_{year}": 0.2 * np.sin(2.0 * year) for year in range(2009, 2017)}
TRUE = {MORTALITY: 0.2, R0: 5.0, STEEPNESS: 0.6, **DEVIATIONS}
SDS = {R0: 0.15, STEEPNESS: 0.04, **dict.fromkeys(DEVIATIONS, 0.1)}

_SELECTED = sum(SHARES[fleet] * SELECTIVITY[fleet] for fleet in SHARES)
_F = np.interp(YEARS, [2001, 2011, 2020, 2021], [0.02, 0.25, 0.16, 0.08])
_GRID = np.linspace(0, 0.6, 601)


def weight(length):
    return 1e-5 * length**3


@dataclass(frozen=True)
class Stock:
    """Both sexes are alike. Numbers are in thousands, and `spawning` is the share that spawns."""

    parameters: tuple
    scale: float = 1.0
    fishing: float = 1.0
    is_pups: bool = True
    spawning: float = 0.5
    proxy: str | None = None

    def __getitem__(self, label):
        return dict(self.parameters)[label]

    @cached_property
    def fecundity(self):
        return MATURITY * (LITTER if self.is_pups else weight(LENGTH))

    @cached_property
    def f(self):
        """The catch is known, so a larger R0 means a lower F."""
        return self.fishing * _F * np.exp(TRUE[R0] - self[R0])

    @cached_property
    def virgin_recruits(self):
        return self.scale * np.exp(self[R0])

    @cached_property
    def virgin_numbers(self):
        return self.virgin_recruits * self._survivors(0.0)

    @cached_property
    def virgin(self):
        return self.spawners(self.virgin_numbers)

    def spawners(self, numbers):
        return self.spawning * numbers @ self.fecundity

    def expected_recruits(self, spawners):
        h, share = self[STEEPNESS], spawners / self.virgin
        return self.virgin_recruits * 4 * h * share / (1 - h + share * (5 * h - 1))

    @cached_property
    def numbers(self):
        """By [year, age]."""
        given, now, rows = dict(self.parameters), self.virgin_numbers, []
        for year, f in zip(YEARS, self.f, strict=True):
            deviation = given.get(f"Main_RecrDev_{year}", 0)
            rows.append(
                np.r_[self.expected_recruits(self.spawners(now)) * np.exp(deviation), now[1:]]
            )
            left = rows[-1] * np.exp(-self._z(f))
            now = np.r_[0, left[:-2], left[-2:].sum()]
        return np.array(rows)

    def caught(self, fleet):
        """Numbers, by [year, age]."""
        return self.numbers * self._dying(self.f) * SHARES[fleet] * SELECTIVITY[fleet]

    @cached_property
    def catch(self):
        return sum(self.caught(fleet) for fleet in SHARES) @ weight(LENGTH)

    @cached_property
    def points(self):
        """The F, spawning output, yield and SPR at "MSY", "Btgt" and "SPR"."""
        _, spawners, yields, spr = self._equilibrium(_GRID)
        top = yields.argmax()
        parabola = np.polyfit(_GRID[top - 1 : top + 2], yields[top - 1 : top + 2], 2)
        rates = {
            "MSY": -parabola[1] / (2 * parabola[0]),
            "Btgt": np.interp(-BIOMASS_TARGET, -spawners / self.virgin, _GRID),
            "SPR": np.interp(-SPR_TARGET, -spr, _GRID),
        }
        rates["MSY"] = rates[{None: "MSY", "spr": "SPR", "btgt": "Btgt"}[self.proxy]]
        return {point: self._equilibrium(f) for point, f in rates.items()}

    def _z(self, f):
        return self[MORTALITY] + np.multiply.outer(f, _SELECTED)

    def _dying(self, f):
        return np.asarray(f)[..., None] * (1 - np.exp(-self._z(f))) / self._z(f)

    def _survivors(self, f):
        z = self._z(f)
        alive = np.exp(z - z.cumsum(axis=-1))
        alive[..., -1] /= 1 - np.exp(-z[..., -1])
        return alive

    def _equilibrium(self, f):
        alive, h = self._survivors(f), self[STEEPNESS]
        spr = self.virgin_recruits * self.spawners(alive) / self.virgin
        recruits = self.virgin_recruits * (4 * h * spr - 1 + h) / ((5 * h - 1) * spr)
        per_recruit = (alive * self._dying(f) * _SELECTED) @ weight(LENGTH)
        return f, recruits * self.spawners(alive), recruits * per_recruit, spr


@cache
def stock_of(parameters, **options):
    return Stock(parameters, **options)


def derived(stock, f_basis, b_basis):
    """By label, as the newest SS3 spells them. A basis is as the report prints it."""
    spawners, points = stock.spawners(stock.numbers), stock.points
    f_over = {"(Fmsy)": points["MSY"][0], "%SPR)": points["SPR"][0], "F_at_B": points["Btgt"][0]}
    f = stock.f / next((rate for mark, rate in f_over.items() if mark in f_basis), 1)
    b_over = {"B_MSY": points["MSY"][1], "StartYr": spawners[0], "EndYr": spawners[-4]}
    level = next((size for mark, size in b_over.items() if mark in b_basis), stock.virgin)
    bratio = spawners / (level * float(b_basis.partition("%")[0]) / 100)

    def by_year(name, values, since=0):
        return {f"{name}_{y}": x for y, x in zip(YEARS[since:], values[since:], strict=True)}

    values = {"SSB_Virgin": stock.virgin, "SSB_Initial": 0.99 * stock.virgin}
    values |= by_year("SSB", spawners)
    values |= {"Recr_Virgin": stock.virgin_recruits} | by_year("Recr", stock.numbers[:, 0])
    values |= by_year("F", _transformed(f, f_basis))
    values |= by_year("Bratio", _transformed(bratio, b_basis), since=1)
    values["SSB_unfished"] = 1.005 * stock.virgin
    for point, (rate, size, catch, _) in points.items():
        values |= {f"SSB_{point}": size, f"annF_{point}": rate, f"Dead_Catch_{point}": catch}
    values |= {"SPR_MSY": points["MSY"][3], "Ret_Catch_MSY": 0.9 * points["MSY"][2]}
    values["SSB_for_SRR_bench"] = stock.virgin
    return values | by_year("ForeCatch", stock.catch, -3) | by_year("OFLCatch", 2 * stock.catch, -3)


def _transformed(series, basis):
    series = np.log(series) if ";log" in basis else series
    years = int(basis.partition(";multi:")[2] or 1)
    return np.array([series[max(0, n + 1 - years) : n + 1].mean() for n in range(len(series))])
