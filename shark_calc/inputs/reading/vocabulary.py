"""The words of a column's name, and the other columns that the name refers to."""

import re
import unicodedata
from collections.abc import Collection
from functools import lru_cache

from shark_calc.inputs.reading.headers import spaced_lower_case, split_unit

CATCH_WORDS = {"catch", "catches", "landings", "landed", "discards", "bycatch", "removals"}
RATE_WORDS = {"cpue", "lpue", "dpue", "npue", "wpue"}
INDEX_WORDS = {*RATE_WORDS, "index", "survey", "abundance", "biomass", "density", "rate"}
EFFORT_WORDS = {"hooks", "trips", "sets", "hauls", "tows", "days", "hours", "vessels", "boats"}
COUNT_WORDS = {"n", "no", "nb", "num", "number", "of", "total", "thousand", "thousands", "1000"}
# These can only mean an error. "SE", "SD" and "CV" may be places.
ERROR_WORDS = {"stderr", "stdev", "error", "deviation", "variance", "uncertainty"}
# These name a series without saying which.
GENERIC_WORDS = {*INDEX_WORDS, "catch", "catches", "landings", "removals", "of", "for"}
GENERIC_WORDS |= {"est", "estimate", "mean", "median", "value", "fit", "obs"}

# Abbreviations, and the usual headers in Spanish, Portuguese, French, German, Italian and Dutch.
_SPELLINGS = {
    "cv": r"c v|cvs|co?ef\w* (?:of |de )?var\w*",
    "se": r"s e|ee",
    "sd": r"s d",
    "stdev": r"(?:std|st) ?dev|stdev\w+|ecart type",
    "error": r"err|errors|erro|erreur",
    "standard": r"estandar|padrao",
    "ci": r"c i|ic",
    "index": r"indice",
    "cpue": r"obs i",  # SPiCT's name for an index
    "catch": r"capturas?|captures|prises|fang|catture|vangst|harvest|yield",
    "landings": r"desembarques?|debarquements|anlandungen|sbarchi",
    "total": r"totals|tot|totale|totaal|totaux|gesamt|suma|soma|somme|summe",
    "effort": r"esfuerzo|esforco|(?:fang|fischerei)?aufwand|sforzo|inspanning",
    "days": r"dias|jours|(?:see)?tage|giorni|(?:zee)?dagen|(?:sea|kw|fishing)days",
    "at sea": r"(?:de|en|no) m[ae]r",
    "fishing": r"de pesca|de peche",
    "hooks": r"anzuelos|anzois|hamecons",
    "trips": r"viajes|viagens|mareas|marees",
    "kw": r"k w",
    "whole": r"live weight",
    "1000": r"1000s|1 000s?|000s?|x 1000",
    r"n \1": rf"(?:n|no|nb|num)({'|'.join(sorted(EFFORT_WORDS))})",
}
# Not "Q1" to "Q4", which are quarters, nor the 50% that is the estimate.
_QUANTILE = re.compile(
    r"(?<![^\W_])(?:(?!50)\d[\d.]* ?(?:%|percent)|[qplux]?_?(?:0?\.?025|0?\.?975|2[._]5|97[._]5)"
    r"|[qplu]_?(?:0?\.?[09]5|[19]0|[27]5))(?![^\W_])"
)


@lru_cache(maxsize=4096)
def words(name: str) -> tuple[str, ...]:
    """A name's words, in lower case and one spelling, and without its unit of catch.

    >>> words("LonglineEffort (t)"), words("S.E.1"), words("Nhooks"), words("LL %"), words("q975")
    (('longline', 'effort'), ('se', '1'), ('n', 'hooks'), ('ll', '%'), ('quantile',))
    """
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", split_unit(name)[0]))
    text = spaced_lower_case(text)
    text = " ".join(re.findall(r"\d+s?\b|\d+|[^\W\d_]+|[%$€£]", _QUANTILE.sub(" quantile ", text)))
    for word, spellings in _SPELLINGS.items():
        text = re.sub(rf"\b(?:{spellings})\b", word, text)
    return tuple(text.split())


def described_columns(name: str, marks: set[str], names: Collection[str]) -> list[str]:
    """The columns that one with a word of `marks` may describe.

    >>> names = ["Index1", "Index2"]
    >>> [described_columns(name, {"se"}, names) for name in ("SE", "SE2", "SE Bay")]
    [['Index1', 'Index2'], ['Index2'], []]
    """
    own = {*words(name)}
    others = {other: {*words(other)} for other in names if other != name and own & marks}
    if exact := [other for other, its in others.items() if its == own - marks != set()]:
        return exact
    stem = own - marks - GENERIC_WORDS
    stems = {other: its - GENERIC_WORDS for other, its in others.items()}
    return [other for other, its in stems.items() if not stem or stem in (its, its - {"fleet"})]


def is_region(name: str, names: Collection[str]) -> bool:
    """Whether "SE" or "N" stands beside other points of the compass."""
    own = {*words(name)}
    points = {"ne", "nw", "sw"} if "se" in own else {"s", "south"} if "n" in own else set()
    return bool(points) and any(points.intersection(words(other)) for other in names)
