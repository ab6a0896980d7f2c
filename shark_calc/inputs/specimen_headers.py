"""What the headers of a file of specimens mean: "FL (mm)", "Age (yr)", "Maturity"."""

import re
from collections.abc import Iterable

from shark_calc.inputs.reading.headers import plain, spaced_lower_case

_UNITS = {
    "mm": "mm|millimet(?:re|er)s?",
    "cm": "cm|centimet(?:re|er)s?",
    "m": "m|met(?:re|er)s?",
    "in": "in|inch(?:es)?",
}
_MEASURES = {
    "fork": "s?fl|fork(?:len(?:gth)?)?|lengthfork",
    "total": "[sn]?tl|(?:stretch(?:ed)?|natural)?total(?:len(?:gth)?)|lengthtotal",
    "precaudal": "pcl|precaudal(?:len(?:gth)?)?",
}
_ANY_UNIT = "|".join(_UNITS.values())
_LENGTH = f"len(?:gth)?|{_MEASURES['fork']}|{_MEASURES['total']}"
# Whole headers, in their `plain` spelling, that can mean nothing else.
_CERTAIN = {
    "sex": "sex(?:code|mf|fm)?|gender",
    "length": f"(?:{_LENGTH})(?:(?:in)?(?:{_ANY_UNIT}))?",
    "age": "(?:final|agreed|consensus)?age(?:final|agreed?)?(?:(?:in)?(?:y|yrs?|years?))?",
    "mature": "(?:is)?mature|mat|maturity(?:status|state|stage|code)?",
}
# Words that suggest a column, anywhere in a header.
_LIKELY = {
    "sex": "sex.*|gender",
    "length": f"{_LENGTH}|{_MEASURES['precaudal']}|.*length|size",
    "age": "(?:oto|vert|spine|est)?aged?s?|bands?|annuli",
    "mature": "mat|.*matur.*|(?:life)?stage|adult",
    "species": "species|spp?|spname|taxon",
}


def certain_headers(name: str, headers: Iterable[str]) -> list[str]:
    """The headers that plainly mean this column of the schema.

    >>> certain_headers("length", ["FL (mm)", "Clasper length", "TL_cm"])
    ['FL (mm)', 'TL_cm']
    """
    return [header for header in headers if re.fullmatch(_CERTAIN[name], plain(header))]


def possible_headers(name: str, headers: Iterable[str]) -> list[str]:
    """The headers that may mean it.

    >>> possible_headers("age", ["Stage", "Reader1Age", "Age (months)"])
    ['Reader1Age', 'Age (months)']
    """
    return [h for h in headers if any(re.fullmatch(_LIKELY[name], word) for word in _words(h))]


def unit_of(header: str) -> str | None:
    """The unit of length that ends a header.

    >>> unit_of("Length in mm"), unit_of("TLcm"), unit_of("Fin")
    ('mm', 'cm', None)
    """
    last = "".join(_words(header)[-1:])
    for unit, spellings in _UNITS.items():
        if re.fullmatch(f"(?:{_LENGTH})?(?:{spellings})", last):
            return unit
    return None


def measure_of(header: str) -> str | None:
    """The measure of length that a header names.

    >>> measure_of("stl_cm"), measure_of("Fork length (mm)"), measure_of("Length")
    ('total', 'fork', None)
    """
    for measure, spellings in _MEASURES.items():
        pattern = f"(?:{spellings})(?:(?:in)?(?:{_ANY_UNIT}))?"
        if any(re.fullmatch(pattern, text) for text in (plain(header), *_words(header))):
            return measure
    return None


def _words(header: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", spaced_lower_case(header))
