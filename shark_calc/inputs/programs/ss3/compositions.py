"""The fits to length and age samples, from `CompReport.sso`."""

import pandas as pd

from shark_calc.inputs.programs.ss3.estimates import unweighted_fleets
from shark_calc.inputs.programs.ss3.report import BOTH_SEXES, SEX, YEAR, Ss3Report
from shark_calc.inputs.programs.ss3.text import SsoFile, numbers, to_number, whole_numbers

_KINDS = {"LEN": ("Length", "Length_comp"), "AGE": ("Age", "Age_comp")}
_PARTS = {"1": ", discarded", "2": ", retained"}
_SAMPLE = {
    "fleet": "fleet",
    "year": YEAR,
    "kind": "kind",
    "part": "part",
    "sexes": "sexes|pick_sex|pick_gender",
    "from": "lbin_lo",
    "to": "lbin_hi",
}
_TOLD_APART = {"time": "time|yr.s", "replicate": "repl.|rep", "ageing": "ageerr"}
_MEASURED = {
    "bin": "bin",
    "observed": "obs",
    "expected": "exp",
    "residual": "pearson",
    "sample_size": "nsamp_adj|n",
}
_CONDITIONAL_SPAN = 0.25  # Ages from less of the model's lengths than this are ages at length.


def refuse_if_cut_short(text: SsoFile) -> None:
    """A brief report leaves this file with nothing but its date."""
    has_end = any("End_comp_data" in line for line in reversed(text.lines))
    has_only_date = text.stated("StartTime") is not None and not text.ends_within_a_line
    if not has_end and (not has_only_date or _has_table(text) or text.stated("Pop_Bin")):
        raise text.cut_short("before “End_comp_data”")


def _has_table(text: SsoFile) -> bool:
    return text.stated("Composition_Database") is not None


def compositions(text: SsoFile, report: Ss3Report, likelihood: pd.DataFrame | None) -> pd.DataFrame:
    if not _has_table(text):
        if report.find("FIT_LEN_COMPS") or report.find("FIT_AGE_COMPS"):
            raise text.refusal("it has no Composition_Database.", text.last_line)
        return pd.DataFrame()
    rows = text.table({**_SAMPLE, "sex": SEX, **_MEASURED}, {**_TOLD_APART, "use": "used?"})
    # Each sample closes with a short row. One that is not fitted has no residuals.
    rows = rows[rows["kind"].isin(_KINDS) & (rows["bin"] != "") & (rows["use"] != "skip")]
    rows = _each_bin_once(rows)
    sample = rows.groupby([*_SAMPLE, *_TOLD_APART], sort=False).ngroup() + 1
    rows = rows.assign(
        fleet=report.fleets(text, rows["fleet"]),
        year=whole_numbers(text, rows["year"]),
        sample=sample,
        **{name: numbers(rows[name]) for name in _MEASURED},
    )
    is_fitted = rows["residual"].notna().groupby(sample).transform("any")
    for code, (_, component) in _KINDS.items():
        is_unweighted = rows["fleet"].isin(unweighted_fleets(likelihood, component))
        is_fitted &= ~(rows["kind"].eq(code) & is_unweighted)
    rows = rows[is_fitted & (rows["year"] <= report.last_year)]
    if rows.empty:
        return pd.DataFrame()
    return rows.assign(
        fleet=rows["fleet"] + rows["part"].map(_PARTS).fillna("") + _at_length(text, rows),
        kind=rows["kind"].map({code: kind for code, (kind, _) in _KINDS.items()}),
        sex=report.sex_names(rows["sex"]).mask(rows["sexes"] == "0", BOTH_SEXES),
    )[["kind", "fleet", "year", "sample", "sex", *_MEASURED]]


def _each_bin_once(rows: pd.DataFrame) -> pd.DataFrame:
    """Some versions print a sample of one sex twice, once perhaps as the other sex.

    Others give the males of a length sample a range of lengths that the females lack.
    """
    has_one_sex, is_length = rows["sexes"] != "3", rows["kind"] == "LEN"
    rows = rows.assign(
        sex=rows["sex"].mask(has_one_sex, rows["sexes"].replace("0", "1")),
        **{end: rows[end].mask(is_length, "") for end in ("from", "to")},
    )
    is_repeat = rows.duplicated([*_SAMPLE, *_TOLD_APART, "bin", "observed", "expected"])
    return rows[~(has_one_sex & is_repeat)]


def _at_length(text: SsoFile, rows: pd.DataFrame) -> pd.Series:
    lengths = [*map(to_number, (text.stated("Length") or "nan").split())]
    span = numbers(rows["to"]) - numbers(rows["from"])
    is_narrow = rows["kind"].eq("AGE") & (span < _CONDITIONAL_SPAN * (lengths[-1] - lengths[0]))
    return is_narrow.map({True: ", at length", False: ""})
