"""The survey that the settings describe, with its fish and its true trends."""

import numpy as np
import pandas as pd

from shark_calc.fisheries.standardization.simulate import simulate_catch, simulate_design
from shark_calc.inputs.sections.standardization import Simulation


def simulated_survey(
    settings: Simulation, seed: int
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The sets, the lengths, and by year the true abundance of each column of catch."""
    rng = np.random.default_rng(seed)
    years = range(settings.first_year, settings.first_year + len(settings.sets))
    design = simulate_design(years, settings.sets, settings.effects, rng)
    truth = pd.DataFrame({name: g.abundance for name, g in settings.groups.items()}, years)
    sets, lengths = pd.DataFrame(design), []
    for name, group in settings.groups.items():
        sets[name] = simulate_catch(
            design,
            truth[name].to_dict(),
            settings.effects,
            rng,
            positive_share=group.positive_share,
            interaction_sd=settings.interaction_sd,
        )
        year = np.repeat(design["year"], sets[name].astype(int))
        variance = np.log1p(group.length_cv**2)
        length = group.length_mean * rng.lognormal(-variance / 2, np.sqrt(variance), len(year))
        lengths.append(pd.DataFrame({"year": year, "group": group.label, "length": length}))
    sets["total"], truth["total"] = (t[list(settings.groups)].sum(axis=1) for t in (sets, truth))
    return sets, pd.concat(lengths), truth
