"""Matching a header to a schema's columns, whatever its case, spacing or unit."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache

_ALIASES = {
    "year": ("yr", "years"),
    "catch": ("catches",),
    "series": ("survey",),
    "index": ("cpue",),
    "latitude": ("lat",),
    "longitude": ("lon", "long"),
    "se_log": ("log_se", "log_sd", "sd_log"),
}
_UNITS = {
    "t": ("t", "mt", "tonne", "tonnes", "metric_tons"),
    "kg": ("kg", "kilograms"),
    "lb": ("lb", "lbs", "pounds"),
    "fish": ("fish", "numbers"),
    "thousands": ("thousands",),
}


@lru_cache(maxsize=4096)
def plain(name: str) -> str:
    """A name reduced to its lower-case letters and digits.

    >>> plain(" Natural  Mortality ") == plain("natural_mortality") == plain("NaturalMortality")
    True
    """
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())


def spaced_lower_case(name: str) -> str:
    """A name in lower case, with a space where a capital began a new word.

    >>> spaced_lower_case("ForkLength (CM)")
    'fork length (cm)'
    """
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold()


def split_unit(header: str) -> tuple[str, str]:
    """A header without the unit of catch that ends it, and that unit.

    >>> split_unit("Longline (lbs)"), split_unit("discards_t"), split_unit("Gillnet")
    (('Longline', 'lb'), ('discards', 't'), ('Gillnet', ''))
    """
    bracketed = re.fullmatch(r"(.+?)[\s_]*[(\[]([^()\[\]]+)[)\]]", header)
    if match := bracketed or re.fullmatch(r"(.+?)[\s_.]+([^\s_.]+)", header):
        for unit, spellings in _UNITS.items():
            if plain(match[2]) in map(plain, spellings):
                return match[1], unit
        # Such as "1000 t" or "lb dw": kept as written, so that it is compared and not lost.
        words = {*re.split(r"[\W\d_]+", match[2].casefold())}
        if bracketed and words & {"tons", *(s for known in _UNITS.values() for s in known)}:
            return match[1], match[2].strip()
    return header, ""


def header_words(known: Collection[str], stated: Mapping[str, str]) -> set[str]:
    """Every `plain` spelling that could mean a `known` column."""
    aliases = (alias for name in known for alias in _ALIASES.get(name, ()))
    return set(map(plain, (*known, *aliases, *stated.values())))


def column_names(
    header: Sequence[str], known: Collection[str], stated: Mapping[str, str]
) -> list[str]:
    """The header with each cell that means a `known` column renamed to it.

    `stated` maps a known column to the header that holds it, and overrules all else.
    """
    meanings = {plain(name): name for name in known if name not in stated}
    present = {plain(cell) for cell in header}
    for name in known:
        if name not in stated and plain(name) not in present:
            meanings = dict.fromkeys(map(plain, _ALIASES.get(name, ())), name) | meanings
    meanings |= {plain(written): name for name, written in stated.items()}
    unused = {plain(name) for name in stated}
    return [
        meanings.get(plain(cell), f"{cell} (unused)" if plain(cell) in unused else cell)
        for cell in header
    ]
