"""Growth curves or maturity ogives, as a caller gets them."""

from dataclasses import dataclass

import pandas as pd

from shark_calc.assessment.analyses.life_history.specimens import FITS, SpecimenFits
from shark_calc.exhibits.biology.curves import draw_fits
from shark_calc.exhibits.kinds import FigureExhibit
from shark_calc.exhibits.numbers import format_number
from shark_calc.library.biology.summary import Summarized

_TITLES = {
    "growth": "Von Bertalanffy growth",
    "maturity_at_age": "Logistic maturity at age",
    "maturity_at_length": "Logistic maturity at length",
}


@dataclass(frozen=True, eq=False, repr=False)
class SpecimenFit(Summarized):
    """What `fit_growth` and `fit_maturity` return. Lengths are in cm, and ages in years.

    Attributes
    ----------
    kind : str
        "growth", "maturity_at_length" or "maturity_at_age".
    estimates : pandas.DataFrame
        A row for each fit, indexed by sex: "female", "male" and "both". It has the number of
        animals, ``n``, and each parameter, followed by its standard error in ``<name>_se``.
    sex_tests : pandas.DataFrame
        Likelihood-ratio tests, with ``chi_square``, ``degrees_of_freedom`` and ``p_value``. The
        row "curve" tests one curve for both sexes, and "position" a shift between two ogives of
        one slope. It is empty unless each sex has a fit.
    curves : pandas.DataFrame
        Each ``sex``'s curve over the observed range: ``age`` or ``length``, and the ``fitted``
        value with its ``lower`` and ``upper`` 95% limits.
    specimens : pandas.DataFrame
        The records that were fitted, under their own row labels.
    warnings : tuple of str
        The warnings that the call gave.

    Examples
    --------
    >>> import pandas as pd
    >>> from shark_calc import biology
    >>> fish = pd.DataFrame({"age": [9] * 4 + [11] * 4, "mature": [1, 0, 0, 0, 1, 1, 1, 0]})
    >>> ogive = biology.fit_maturity(pd.concat([fish] * 10), by="age", sex="female")
    >>> ogive.estimates.loc["female", ["n", "age_50_mature"]].round(1).to_dict()
    {'n': 80.0, 'age_50_mature': 10.0}
    """

    kind: str
    estimates: pd.DataFrame
    sex_tests: pd.DataFrame
    curves: pd.DataFrame
    specimens: pd.DataFrame
    warnings: tuple[str, ...]
    # What the header said of the lengths, for the checks against a life history.
    _measure: str | None
    _has_unit: bool

    def _draw(self) -> FigureExhibit:
        """The records, and each curve with its 95% limits."""
        curves = self.curves.rename(columns={FITS[self.kind][0]: "x"}).assign(kind=self.kind)
        figure = draw_fits(
            {"curves": curves, "specimens": self.specimens}, self.kind, self._measure
        )
        return FigureExhibit(figure, f"{self._title()}.", self.curves)

    def _title(self) -> str:
        return f"{_TITLES[self.kind]}, fitted to {len(self.specimens):,} animals"

    def _table(self) -> pd.DataFrame:
        found = self.estimates
        rows = {"n": [f"{n:,}" for n in found["n"]]}
        for name in (name for name in found if f"{name}_se" in found):
            pairs = zip(found[name], found[f"{name}_se"], strict=True)
            rows[name] = [
                f"{format_number(x, '4s')} ({format_number(se, '2s')})" for x, se in pairs
            ]
        sexes = found.index.str.capitalize().rename(None)
        return pd.DataFrame(rows, sexes).T.rename_axis("Parameter")

    def _note(self) -> str:
        note = "Standard errors are in brackets. Lengths are in cm, and ages in years."
        if "curve" in self.sex_tests.index:
            p_value = format_number(self.sex_tests["p_value"]["curve"], "p")
            note += f" The P value of one curve for both sexes is {p_value}."
        return note


def as_result(
    found: SpecimenFits, kind: str, labels: pd.Index, measure: str | None, warnings: list[str]
) -> SpecimenFit:
    """`labels` are the caller's, for the records of `found`."""
    x = FITS[kind][0]
    names = {"x50": f"{x}_50_mature", "x95": f"{x}_95_mature"}
    estimates = {}
    for (_, sex), fit in found.fits.items():
        estimates[sex] = {"n": fit.n}
        for name, value in fit.estimates.items():
            column = names.get(name, name)
            estimates[sex] |= {column: value, f"{column}_se": fit.standard_errors[name]}
    tests = pd.DataFrame(
        [(t.chi_square, t.degrees_of_freedom, t.p_value) for t in found.tests.values()],
        index=pd.Index([name for _, name in found.tests], name="test"),
        columns=["chi_square", "degrees_of_freedom", "p_value"],
    )
    curves = found.frames()["curves"].drop(columns="kind").rename(columns={"x": x})
    return SpecimenFit(
        kind,
        pd.DataFrame.from_dict(estimates, orient="index").rename_axis("sex"),
        tests,
        curves.reset_index(drop=True),
        pd.DataFrame(dict(found.records.set_axis(labels))),
        tuple(warnings),
        measure,
        bool(found.records.attrs["length_unit"]),
    )
