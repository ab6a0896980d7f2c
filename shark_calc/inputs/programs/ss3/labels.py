"""The labels of derived quantities, in the spelling of the newest SS3."""

import re
from functools import cache

_OLD = (
    (r"^spb_", "ssb_"),
    (r"^fstd_", "annf_"),
    (r"^totyield_", "dead_catch_"),
    (r"^retyield_", "ret_catch_"),
    (r"_sprtgt$", "_spr"),
)
_YEARLY = ("SSB", "Recr", "F", "Bratio", "ForeCatch", "OFLCatch")
_SINGLE = (
    *(f"{name}_{state}" for name in ("SSB", "Recr") for state in ("Virgin", "Initial", "unfished")),
    *(
        f"{name}_{point}"
        for name in ("SSB", "SPR", "annF", "Dead_Catch", "Ret_Catch")
        for point in ("MSY", "Btgt", "SPR")
    ),
)
_SPELLINGS = {label.lower(): label for label in (*_YEARLY, *_SINGLE)}


@cache
def known_label(label: str) -> str | None:
    """None for a quantity that is not used.

    >>> [known_label(x) for x in ("SPB_1999", "TotYield_SPRtgt", "SSB_for_SRR_bench")]
    ['SSB_1999', 'Dead_Catch_SPR', None]
    """
    label = label.lower()
    for old, new in _OLD:
        label = re.sub(old, new, label)
    name, _, year = label.rpartition("_")
    if year.isdecimal():
        return f"{_SPELLINGS[name]}_{int(year)}" if _SPELLINGS.get(name) in _YEARLY else None
    return _SPELLINGS[label] if _SPELLINGS.get(label) in _SINGLE else None
