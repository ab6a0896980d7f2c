"""The options of a simulated SS3 run, and its truth."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from tests.imported import ss3_stock as sim

FLEETS = ("Longline", "Gillnet", "Survey")
INDEXED = {"Longline": range(2005, 2021), "Survey": range(2002, 2021, 2)}
SAMPLED = range(2012, 2021, 2)
BINS = np.arange(60, 260, 25)
INDEX_SD, SAMPLE_SIZE = 0.2, 50
_STEP = 1e-3


@dataclass(frozen=True)
class Run:
    """The bases are as the report prints them. A `version` of 3.24 is written in its dialect."""

    scale: float = 1.0  # Multiplies the stock and the catch, and moves no ratio.
    fishing: float = 1.0  # Multiplies F.
    objective: float = 250.0  # The lengths take up what the other components leave.
    gradient: float = 2e-5
    peel: int = 0
    proxy: str | None = None  # "spr" or "btgt".
    fixed: tuple | None = None  # A label and its value. R0, steepness and M move the stock.
    hessian: bool = True
    report_name: str = "Report.sso"  # Under another name, the report is written alone.
    version: str = "3.30.24.2"
    f_basis: str = "_abs_F;_with_F=sum(full_Fs)"
    b_basis: str = "100%*Virgin_Biomass"
    fecundity: str = "pups"  # Or "weight".
    sexes: int = 2  # Or 1, or -1.
    seasons: int = 1
    areas: int = 1
    platoons: int = 1
    beta: float | None = None  # Of survival-based recruitment. It changes only the labels.
    estimation: bool = True
    on_bound: str | None = None  # The label of a parameter.
    mcmc: int = 0  # How many draws.
    zeroed: bool = False  # The report's derived quantities, as after MCMC.

    @property
    def is_old(self):
        return self.version.startswith("3.24")

    @property
    def has_hessian(self):
        return self.hessian and self.estimation and not self.zeroed

    @property
    def last_year(self):
        return sim.END_YEAR - self.peel

    @property
    def parameters(self):
        return sim.TRUE | dict([self.fixed] if self.fixed else [])

    @property
    def sds(self):
        """Of the estimated parameters, which are independent."""
        fixed = self.fixed[0] if self.fixed else None
        return {label: sd for label, sd in sim.SDS.items() if self.estimation and label != fixed}

    @property
    def stock(self):
        return self.stock_at({})

    def stock_at(self, changed):
        return sim.stock_of(
            tuple((self.parameters | changed).items()),
            scale=self.scale,
            fishing=self.fishing,
            is_pups=self.fecundity == "pups",
            spawning=1.0 if self.sexes == 1 else 0.5,
            proxy=self.proxy,
        )

    def derived_at(self, changed):
        return pd.Series(sim.derived(self.stock_at(changed), self.f_basis, self.b_basis))

    @cached_property
    def derived(self):
        return self.derived_at({})

    @cached_property
    def effects(self):
        """What one SD of each parameter adds to each derived quantity."""
        moved = {
            label: (self.derived_at({label: self.parameters[label] + _STEP * sd}) - self.derived)
            for label, sd in self.sds.items()
        }
        return pd.DataFrame(moved, self.derived.index) / _STEP

    @cached_property
    def derived_sds(self):
        return (self.effects**2).sum(axis="columns") ** 0.5 * self.has_hessian

    @cached_property
    def draws(self):
        """Of the parameters and the derived quantities, on the tangent at the estimate."""
        normal = np.random.default_rng(3).standard_normal((self.mcmc, len(self.sds)))
        parameters = normal * [*self.sds.values()] + [self.parameters[x] for x in self.sds]
        logs = normal @ self.effects.div(self.derived, axis="index").T.to_numpy()
        return (
            pd.DataFrame(parameters, columns=[*self.sds]),
            pd.DataFrame(self.derived.to_numpy() * np.exp(logs), columns=self.derived.index),
        )

    @cached_property
    def trajectory(self):
        """What a reader should find, by year, up to the last year of data."""
        stock = self.stock
        spawners, (f_msy, at_msy, *_) = stock.spawners(stock.numbers), stock.points["MSY"]
        columns = {
            "stock_ratio": spawners / at_msy,
            "f_ratio": stock.f / f_msy,
            "depletion": spawners / stock.virgin,
            "spawners": spawners,
            "recruits": stock.numbers[:, 0],
            "fishing_mortality": stock.f,
            "biomass": stock.numbers @ sim.weight(sim.LENGTH),
        }
        return pd.DataFrame(columns, sim.YEARS).loc[: self.last_year]

    @cached_property
    def catch(self):
        """Dead weight, by year and fleet, with the forecast."""
        weights = {x: self.stock.caught(x) @ sim.weight(sim.LENGTH) for x in sim.SHARES}
        return pd.DataFrame(weights, sim.YEARS)

    @cached_property
    def indices(self):
        rng, rows = np.random.default_rng(1), []
        for fleet, years in INDEXED.items():
            true = sim.stock_of(tuple(sim.TRUE.items())).numbers.sum(axis=1)
            own = self.stock.numbers.sum(axis=1) / self.stock.virgin_numbers.sum() * true[0]
            for n in np.array(years) - sim.FIRST_YEAR:
                observed = true[n] * rng.lognormal(0, INDEX_SD)
                rows.append((fleet, sim.YEARS[n], observed / 100, own[n] / 100))
        return pd.DataFrame(rows, columns=["series", "year", "observed", "predicted"])

    @cached_property
    def compositions(self):
        """The kind, fleet, year, bins, and the observed and expected shares by [sex, bin]."""
        rng, samples, sexes = np.random.default_rng(2), [], abs(self.sexes)
        at_length = np.exp(-0.5 * ((BINS + 12.5 - sim.LENGTH[:, None]) / 20) ** 2)
        for kind, fleet in (("LEN", "Longline"), ("LEN", "Gillnet"), ("AGE", "Longline")):
            for year in SAMPLED:
                caught = self.stock.caught(fleet)[year - sim.FIRST_YEAR]
                shares = np.tile(caught @ at_length if kind == "LEN" else caught, (sexes, 1))
                shares /= shares.sum()
                seen = rng.multinomial(SAMPLE_SIZE, shares.ravel()).reshape(sexes, -1)
                bins = BINS if kind == "LEN" else sim.AGES
                samples.append((kind, fleet, year, bins, seen / SAMPLE_SIZE, shares))
        return samples

    @cached_property
    def likelihood(self):
        """By component, and for the data by fleet as well."""
        seen = self.indices[self.indices["year"] <= self.last_year]
        terms = 0.5 * (np.log(seen["observed"] / seen["predicted"]) / INDEX_SD) ** 2
        survey = (terms + np.log(INDEX_SD)).groupby(seen["series"]).sum()
        parts = {
            "Survey": survey.reindex(FLEETS, fill_value=0).to_numpy(),
            "Age_comp": np.array([30.0, 0, 0]),
            "Recruitment": 1.5,
            "Parm_priors": 0.25 * self.estimation,
        }
        left = self.objective - sum(map(np.sum, parts.values()))
        return parts | {"Length_comp": left * np.array([0.6, 0.4, 0])}
