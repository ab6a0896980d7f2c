"""Write the tutorial's simulated stock into the current folder. Usage: simulate.py [SEED].

It shares no code with shark_calc, and differs from its models on purpose: fishing is continuous,
recruitment is noisy, the oldest fish die, and a set's catch is negative binomial.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

LIFE = {
    "maximum_age": 25,
    "natural_mortality": 0.2,
    "pup_survival": 0.7,  # to age 1, at low density
    "age_50_mature": 5,
    "age_95_mature": 7,
    "litter_size": 8,
    "reproductive_cycle": 2,
    "linf": 160,
    "k": 0.2,
    "t0": -2,
    "weight_a": 1e-5,
    "weight_b": 3,
}
YEARS, FIRST_SURVEY, SETS = np.arange(1985, 2025), 1995, 150
UNFISHED_RECRUITS, RECRUITMENT_SD = 100_000, 0.1
F_OVER_FMSY = np.interp(YEARS, [1984, 2000, 2014, 2024], [0, 2.2, 2.2, 1.5])

AGES, M = np.arange(1, LIFE["maximum_age"] + 1), LIFE["natural_mortality"]
SELECTED = 1 / (1 + np.exp(-(AGES - 3) / 0.5))
MATURE = 1 / (
    1 + 19 ** ((LIFE["age_50_mature"] - AGES) / (LIFE["age_95_mature"] - LIFE["age_50_mature"]))
)
PUPS = MATURE * LIFE["litter_size"] / LIFE["reproductive_cycle"] / 2  # Half the fish are female.


def per_recruit(f: float) -> np.ndarray:
    return np.exp(-np.cumsum([0, *(M + f * SELECTED)[:-1]]))


# Beverton-Holt: pup survival falls with density, to the level that replaces the unfished stock.
CROWDING = (LIFE["pup_survival"] - 1 / (per_recruit(0) @ PUPS)) / UNFISHED_RECRUITS


def equilibrium(f: float) -> np.ndarray:
    return per_recruit(f) * max(LIFE["pup_survival"] - 1 / (per_recruit(f) @ PUPS), 0) / CROWDING


def exposed(numbers: np.ndarray, f: float) -> float:
    """The year's mean number of selected fish. The catch is F times this."""
    z = M + f * SELECTED
    return (SELECTED * numbers) @ (-np.expm1(-z) / z)


def next_year(numbers: np.ndarray, f: float, luck: float = 1) -> np.ndarray:
    pups = numbers @ PUPS
    recruits = luck * LIFE["pup_survival"] * pups / (1 + CROWDING * pups)
    return np.array([recruits, *(numbers * np.exp(-M - f * SELECTED))[:-1]])


def survey(year: int, fish: float, rng: np.random.Generator) -> pd.DataFrame:
    """The survey drifts inshore, where sharks are denser, so its raw rate hides the decline."""
    inshore = rng.random(SETS) < np.interp(year, [FIRST_SURVEY, YEARS[-1]], [0.2, 0.8])
    summer, hooks = rng.random(SETS) < 0.5, rng.choice([90, 100, 110], SETS)
    mean = 1e-7 * fish * hooks * np.where(inshore, 3, 1) * np.where(summer, 2, 1)
    sets = {
        "year": year,
        "area": np.where(inshore, "inshore", "offshore"),
        "season": np.where(summer, "summer", "winter"),
        "bait": rng.choice(["mackerel", "squid"], SETS),  # It has no effect.
        "hooks": hooks,
        "sharks": rng.poisson(mean * rng.exponential(size=SETS)),
    }
    return pd.DataFrame(sets)


def main(seed: int) -> None:
    rng = np.random.default_rng(seed)
    fmsy = max(np.arange(0, 0.5, 1e-4), key=lambda f: f * exposed(equilibrium(f), f))
    at_msy, numbers, catch, sets = equilibrium(fmsy), equilibrium(0), {}, []
    for year, f in zip(YEARS, F_OVER_FMSY * fmsy, strict=True):
        catch[year] = round(f * exposed(numbers, f))
        if year >= FIRST_SURVEY:
            sets.append(survey(year, exposed(numbers, f), rng))
        luck = rng.lognormal(-(RECRUITMENT_SD**2) / 2, RECRUITMENT_SD)
        last, numbers = numbers, next_year(numbers, f, luck)
    rebuilt = YEARS[-1] + 1
    while numbers @ PUPS < at_msy @ PUPS:
        rebuilt, numbers = rebuilt + 1, next_year(numbers, 0)
    truth = {
        "stock_ratio": (last @ PUPS) / (at_msy @ PUPS),
        "f_ratio": F_OVER_FMSY[-1],
        "MSY": fmsy * exposed(at_msy, fmsy),
        "unfished_year": rebuilt,
    }
    tables = {
        "sets": pd.concat(sets),
        "catch": pd.DataFrame(catch.items(), columns=["year", "catch"]),
        "life-history": pd.DataFrame(LIFE.items(), columns=["parameter", "value"]),
        "truth": pd.DataFrame(truth.items(), columns=["quantity", "value"]).round(2),
    }
    for name, table in tables.items():
        table.to_csv(Path(f"simulated-{name}.csv"), index=False)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1)
