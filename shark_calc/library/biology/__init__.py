"""The functions and results that `shark_calc.biology` hands out."""

from shark_calc.library.biology.life_tables import Demography, simulate_life_tables
from shark_calc.library.biology.mortality import MortalityEstimates, natural_mortality
from shark_calc.library.biology.replacement import Steepness, steepness
from shark_calc.library.biology.specimen_fit import SpecimenFit
from shark_calc.library.biology.specimens import fit_growth, fit_maturity

__all__ = [
    "Demography",
    "MortalityEstimates",
    "SpecimenFit",
    "Steepness",
    "fit_growth",
    "fit_maturity",
    "natural_mortality",
    "simulate_life_tables",
    "steepness",
]
