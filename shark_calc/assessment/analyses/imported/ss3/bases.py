"""What a run's F, Bratio and "MSY" are. Its starter and forecast files decide each of them."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from shark_calc.errors import AnalysisError

_F_OVER = {
    r"_?abs_F|raw_F": None,
    r"\(F\)/\(Fmsy\)": "annF_MSY",
    r"\(F\)/\(F[\d.]+%SPR\)": "annF_SPR",
    r"\(F\)/\(F_at_B[\d.]+%\)": "annF_Btgt",
}
_F_UNITS = {
    r"with_F=Exploit\(bio\)|no_F_report": "the exploitation rate in biomass",
    r"with_F=Exploit\(num\)": "the exploitation rate in numbers",
    r"with_F=sum\(full_Fs\)": "the sum of the fleets' apical F",
    r"for_ages_(?:unweighted_)?(\d+)_\1\b": "the F of age {}",
    r"for_ages_unweighted_(\d+)_(\d+)": "the mean F of ages {} to {}",
    r"for_ages_(\d+)_(\d+)": "the mean F of ages {} to {}, weighted by their numbers",
}
_BRATIO_OVER = {
    "virgin_biomass": "the virgin level",
    "b_msy": "the level at {}",
    "startyr_biomass": "the first year's",
    "endyr_biomass": "the last year's",
    "dyn_bzero": "that year's level without fishing",
    "bmark_biomass": "the unfished level of the benchmarks",
}
_SAME = 1e-5  # Two printed values of one number.


@dataclass(frozen=True)
class FBasis:
    """`over` labels the rate by which the printed F is divided, if it is a ratio."""

    over: str | None
    unit: str
    is_log: bool
    years: int

    @classmethod
    def of(cls, printed: str | None) -> Self:
        first, *others = (printed or "").strip().split(";")
        over = [label for pattern, label in _F_OVER.items() if re.fullmatch(pattern, first)]
        known = r"_?with_F=.*|_?no_F_report|_?for_ages_.*|log|multi:\d+"
        if not over or not all(re.fullmatch(known, part) for part in others):
            raise AnalysisError(
                f'The basis of its F is "{printed or ""}", which is not known. Set F_std_basis to '
                "0 or 2 in starter.ss, and run Stock Synthesis again."
            )
        found = ((re.search(pattern, printed or ""), words) for pattern, words in _F_UNITS.items())
        unit = next((words.format(*m.groups()) for m, words in found if m), "")
        named = f"what Stock Synthesis calls “{';'.join(others).strip('_')}”"
        return cls(over[0], unit or named, *_transformations(others))

    @property
    def words(self) -> str:
        """A mean over years cannot be undone, so it is named."""
        mean = "geometric mean" if self.is_log else "mean"
        return f"{self.unit}, as a {mean} of {self.years} years" if self.years > 1 else self.unit

    def printed_as(self, level: str) -> str:
        over = {
            "annF_MSY": f"over F at {level}",
            "annF_SPR": "over F at the SPR target",
            "annF_Btgt": "over F at the biomass target",
        }.get(self.over or "", "itself")
        return f"{over}, as a logarithm" if self.is_log else over


@dataclass(frozen=True)
class BratioBasis:
    """No result is worked out from Bratio. It only lends its standard error to its like."""

    printed: str
    over: str = ""
    percent: float = 100
    is_log: bool = False
    years: int = 1

    @classmethod
    def of(cls, printed: str | None) -> Self:
        first, *others = (printed or "").strip().split(";")
        found = re.fullmatch(r"([\d.]+)%\*(\w+)", first)
        if not found or found[2].lower() not in _BRATIO_OVER:
            return cls(first)
        return cls(first, found[2].lower(), float(found[1]), *_transformations(others))

    @property
    def is_like(self) -> str | None:
        """The ratio to which it is proportional, if any."""
        alike = {"virgin_biomass": "depletion", "b_msy": "stock_ratio"}
        return None if self.is_log or self.years > 1 else alike.get(self.over)

    def printed_as(self, level: str) -> str:
        if not self.over:
            return f"on the basis “{self.printed}”"
        share = "" if self.percent == 100 else f"{self.percent:g}% of "
        words = [f"over {share}{_BRATIO_OVER[self.over].format(level)}"]
        words += ["as a logarithm"] if self.is_log else []
        return ", ".join(words + ([f"as a mean of {self.years} years"] if self.years > 1 else []))


def _transformations(parts: list[str]) -> tuple[bool, int]:
    years = (int(part.removeprefix("multi:")) for part in parts if re.fullmatch(r"multi:\d+", part))
    return "log" in parts, next(years, 1)


def msy_proxy(printed: str | None, values: Mapping[str, float]) -> str:
    """What the run calls MSY, in words, or "" if that is the maximum yield.

    A brief report does not say, and its benchmarks are then compared.
    """

    def is_set_to(target: str) -> bool:
        own, other = (values.get(f"annF_{point}", math.nan) for point in ("MSY", target))
        return math.isclose(own, other, rel_tol=_SAME)

    basis = (printed or "").strip("_ ").lower()
    if re.fullmatch(r"calculate_fmsy|find_fmsy_to_maximize_\w+_catch", basis):
        return ""
    if basis.endswith("=fspr") or (not basis and is_set_to("SPR")):
        return f"a spawning potential ratio of {values.get('SPR_MSY', math.nan):.0%}"
    if basis.endswith("=fbtgt") or (not basis and is_set_to("Btgt")):
        unfished = values.get("SSB_unfished") or values["SSB_Virgin"]
        return f"{values['SSB_MSY'] / unfished:.0%} of the unfished spawning output"
    named = {
        "f0.1": "the fishing mortality F0.1",
        "fmult|endyr": "a fishing mortality that the run was given",
        "fmey": "the maximum economic yield",
    }
    if basis:
        found = (words for pattern, words in named.items() if re.search(pattern, basis))
        return next(found, f"what Stock Synthesis calls “{(printed or '').strip('_ ')}”")
    others = (values.get(f"Dead_Catch_{point}", 0) for point in ("Btgt", "SPR"))
    is_largest = values.get("Dead_Catch_MSY", math.inf) * (1 + _SAME) >= max(others)
    return "" if is_largest else "a level that the report does not name, and that is not MSY"
