"""Whether a `Report.sso` is whole. It has no closing mark, and its last section varies."""

import re
from collections.abc import Sequence

from shark_calc.inputs.programs.ss3.text import Passage, SsoFile, report_number, version_digits

_LISTED = re.compile(r"Y\s+(\S+)\s+report:(\d+)")
# SS3 always writes the listed sections up to this number, in order, and the others if it can.
_LAST_CERTAIN, _IN_ANOTHER_FILE = 53, 52
_WITH = {20: 19, 21: 19, 22: 19, 23: 19, 25: 24}  # It is written only if that other one is.
_WRITTEN_EARLY = {61}
_NEWEST_KNOWN = (3, 30, 25)  # A later version may close its last section in other words.
_CLOSING_WORDS = {
    "SELEX_database": "end selex output",
    "Dynamic_Bzero": "Z calculation for maxage",
    "SPR/YPR_Profile": "Finish SPR/YPR profile",
    "GLOBAL_MSY": "SLOT_AGE_SELECTIVITY_MSY",
}


def refuse_if_cut_short(report: SsoFile, sections: Sequence[Passage], version: str) -> None:
    top, last = sections[0], sections[-1]
    if last is top:
        raise report.cut_short("before its first section")
    is_newer = version_digits(version)[:3] > _NEWEST_KNOWN
    if report.ends_within_a_line or not (is_newer or _is_closed(last, sections)):
        raise report.cut_short(f"within {last.name}")
    listed = {int(m[2]): m[1] for line in top.lines if (m := _LISTED.match(line))}
    certain = [
        n
        for n in listed
        if n <= _LAST_CERTAIN and n != _IN_ANOTHER_FILE and _WITH.get(n, n) in listed
    ]
    if not certain:
        if last.name not in _CLOSING_WORDS and report_number(last) is None:
            raise report.cut_short(f"within {last.name}")
        return
    written = {report_number(section) or 0 for section in sections} - _WRITTEN_EARLY
    if not any(max(certain) <= number <= max(_WRITTEN_EARLY) for number in written):
        raise report.cut_short(f"within {last.name}, and lacks {listed[max(certain)]}")
    if last.name == "TIME_SERIES" and (due := _WRITTEN_EARLY & {*listed}):
        raise report.cut_short(f"within {last.name}, and lacks {listed[min(due)]}")


def _is_closed(last: Passage, sections: Sequence[Passage]) -> bool:
    if last.name not in _CLOSING_WORDS:
        return True
    words = _CLOSING_WORDS[last.name]
    closing = [n for n, line in enumerate(last.lines) if words in " ".join(line.split())]
    if last.name == "SPR/YPR_Profile" and report_number(last) is None:
        # In 3.24 it has no closing words, and is last only in a brief report.
        return bool(closing) or all(section.name != "SELEX_database" for section in sections)
    if closing and last.name == "GLOBAL_MSY":  # Its last two tables have a row for each age.
        is_age = [line[:1].isdecimal() for line in last.lines]
        return sum(is_age[closing[0] :]) >= sum(is_age[: closing[0]])
    return bool(closing)
