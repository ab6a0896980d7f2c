"""An index of abundance from a data frame of sets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from statistics import NormalDist
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from shark_calc.assessment.analyses.standardization import REAL
from shark_calc.assessment.jobs import Needs
from shark_calc.errors import ArgumentError
from shark_calc.inputs.problems import suggest
from shark_calc.inputs.project import Project
from shark_calc.inputs.reading.numerals import as_numbers
from shark_calc.inputs.sections.standardization import Settings
from shark_calc.inputs.set_columns import MANY_LEVELS, header_of
from shark_calc.library.call import Call

if TYPE_CHECKING:
    from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit

_SURVEY = "sets"
_PLOTS = ("index", "presence", "positive")
_PHRASES = {
    r'add (.+?) to the survey\'s "as_written"': r'pass as_written=["\1"]',
    r'move it to "(\w+)"': r"move it to \1=",
    r'"most_parameters" is': "most_parameters= is",
}


@dataclass(frozen=True, eq=False, repr=False)
class StandardizedIndex:
    """What `standardize` returns. It shows its summary in a notebook.

    Attributes
    ----------
    index : DataFrame
        The `year`, `series`, `index` and `cv` of each year that a model can fit.
    yearly : DataFrame
        For every `year`: the sets `n` and `n_positive`, the `nominal` catch per unit of effort, and
        the `index` with its `cv` and its `lower` and `upper` 95% limits.
    terms : dict
        The final model of each part: "binomial", and "lognormal" or "poisson".
    deviance : DataFrame
        By `part`, each `term` that was tried, the `parent` model that it was added to, its test
        and its `outcome`.
    warnings : tuple of str
        What is doubtful about the sets, and each special treatment of them.

    Examples
    --------
    >>> from shark_calc import standardize
    >>> sets = pd.DataFrame({"year": [2001] * 4 + [2002] * 4, "catch": [0, 0, 2, 8, 0, 0, 4, 1]})
    >>> standardize(sets.assign(effort=1), bias_correction=False)
    <StandardizedIndex "Survey", 2001 to 2002: 8 sets, 4 positive>
    """

    index: pd.DataFrame
    yearly: pd.DataFrame
    terms: dict[str, str]
    deviance: pd.DataFrame
    warnings: tuple[str, ...]
    _frames: Mapping[str, pd.DataFrame] = field(kw_only=True)
    _limits: str = field(kw_only=True)

    def summary(self) -> "TableExhibit":
        """The index by year, as a table that shows itself in a notebook.

        Examples
        --------
        >>> from shark_calc import standardize
        >>> sets = pd.DataFrame({"year": [2001, 2002] * 4, "catch": [0, 0, 2, 4, 0, 0, 8, 1]})
        >>> survey = standardize(sets.assign(effort=1), bias_correction=False)
        >>> survey.summary().data["Index"].round(3).tolist()
        [2.0, 1.0]
        """
        from shark_calc.exhibits.standardization.indices import yearly_table

        return yearly_table(self._frame("yearly"), limits=self._limits)

    def plot(self, kind: Literal["index", "presence", "positive"] = "index") -> "FigureExhibit":
        """A figure that shows itself in a notebook. Its `.figure` is Matplotlib's.

        Parameters
        ----------
        kind : {"index", "presence", "positive"}
            The index beside the nominal catch rate, or the residuals of one of the two parts.

        Examples
        --------
        >>> from shark_calc import standardize
        >>> sets = pd.DataFrame({"year": [2001, 2002] * 4, "catch": [0, 0, 2, 4, 0, 0, 8, 1]})
        >>> standardize(sets.assign(effort=1)).plot().alt.partition(",")[0]
        'Survey: the index is highest in 2001 and lowest in 2002'
        """
        from matplotlib import rc_context

        from shark_calc.exhibits.standardization.diagnostics import draw_residuals
        from shark_calc.exhibits.standardization.indices import draw_yearly

        if kind not in _PLOTS:
            raise ArgumentError(f"kind: {kind!r} is not a plot.\n{suggest(str(kind), _PLOTS)}")
        with rc_context():  # The house style must not reach the caller's own figures.
            if kind == "index":
                return draw_yearly(self._frame("yearly"), self._limits)
            return draw_residuals(self._frame, positive=kind == "positive")

    def _frame(self, name: str) -> pd.DataFrame:
        return self._frames[name].assign(survey=_SURVEY, analysis=REAL)

    def __repr__(self) -> str:
        yearly = self._frames["yearly"]
        return (
            f'<StandardizedIndex "{yearly["series"].iloc[0]}", {yearly["year"].min()} to '
            f"{yearly['year'].max()}: {yearly['n'].sum():,} sets, "
            f"{yearly['n_positive'].sum():,} positive>"
        )

    def _repr_html_(self) -> str:
        from shark_calc.exhibits.pictures import as_html_image
        from shark_calc.exhibits.standardization.surveys import PARTS, model_label

        models = (f"{PARTS[part]}: {model_label(terms)}." for part, terms in self.terms.items())
        plot, table = self.plot(), self.summary().gt.tab_options(table_margin_left="0")
        parts = [
            f"<p>{escape(' '.join(models))}</p>",
            *(f"<p><strong>Warning.</strong> {escape(warning)}</p>" for warning in self.warnings),
            as_html_image(plot.figure, plot.alt),
            f"<details><summary>The index by year</summary>{table.as_raw_html()}</details>",
        ]
        return "".join(f"<div>{part}</div>" for part in parts)


def standardize(
    sets: pd.DataFrame,
    catch: str = "catch",
    effort: str | Sequence[str] = "effort",
    factors: str | Sequence[str] = (),
    *,
    covariates: str | Sequence[str] = (),
    random_factors: str | Sequence[str] = (),
    positive: Literal["lognormal", "poisson"] = "lognormal",
    select: bool = True,
    bias_correction: bool = True,
    name: str = "Survey",
    **settings: Any,
) -> StandardizedIndex:
    """Standardize catch rates with a delta model (Lo et al. 1992), for an index of abundance.

    The index is the proportion of positive sets times their catch per unit of effort. Each is a
    year's least-squares mean, from a model of its own.

    Parameters
    ----------
    sets : DataFrame
        One row for each set, also those that caught nothing, with a column `year`. A set that
        lacks a value is left out, with a warning.
    catch : str
        The column of catch.
    effort : str or list of str
        The column of effort, or several to multiply.
    factors : list of str
        The categorical columns to try, beside year.
    covariates : list of str
        The continuous columns to try.
    random_factors : list of str
        Columns that group sets, such as the trip. They are always kept, as random effects.
    positive : {"lognormal", "poisson"}
        The distribution of positive catches.
    select : bool
        Whether terms are chosen stepwise. If not, every factor and covariate is kept.
    bias_correction : bool
        Whether the lognormal mean has Lo's correction.
    name : str
        The index's name in tables, figures and models.
    **settings
        Other keys of a survey in `assessment.yml`, such as `interactions=[("year", "area")]`.

    Returns
    -------
    StandardizedIndex
        Pass it, or its `index`, to `fit_production`.

    Raises
    ------
    SharkCalcError
        If the sets or the arguments are not valid, or no model can be fitted to them.

    Examples
    --------
    Half of these sets are positive, and their geometric mean catch falls from 4 to 2:

    >>> import pandas as pd
    >>> from shark_calc import standardize
    >>> sets = pd.DataFrame(
    ...     {
    ...         "year": [2001, 2001, 2001, 2001, 2002, 2002, 2002, 2002],
    ...         "area": ["north", "south"] * 4,
    ...         "hooks": 100,
    ...         "sharks": [0, 0, 2, 8, 0, 0, 4, 1],
    ...     }
    ... )
    >>> survey = standardize(sets, "sharks", "hooks", ["area"], bias_correction=False)
    >>> survey.index.round(3)
       year  series  index     cv
    0  2001  Survey   0.02  0.931
    1  2002  Survey   0.01  0.931
    >>> survey.terms
    {'binomial': 'year', 'lognormal': 'year'}
    """
    if not isinstance(name, str) or not name.strip() or "/" in name:
        raise ArgumentError(f"name: {name!r} cannot name an index.\nGive text without a slash.")
    named = {"catch": catch, "effort": effort, "factors": factors, "covariates": covariates}
    named["random_factors"] = random_factors
    for argument, given in named.items():
        if isinstance(given, pd.Series | pd.DataFrame):
            raise ArgumentError(f"{argument}: these are values.\nGive their column's name in sets.")
    if not isinstance(catch, str):
        raise ArgumentError(
            f"catch: {catch!r} is not a column's name.\nName one. Add several up first, or "
            "standardize each in turn."
        )
    if effort is None:
        raise ArgumentError(
            "effort: a column is needed.\nIf every set is alike, pass sets.assign(effort=1)."
        )
    if "family" in settings:
        raise ArgumentError('family: there is no such argument.\nUse positive="poisson".')
    for key in settings.keys() & {"lengths", "simulate", "feeds_models"}:
        raise ArgumentError(f"{key}: this setting is for a project only.\nLeave it out.")
    method = {"positive": positive, "select": select, "bias_correction": bias_correction}
    survey = {**named, **method, **settings, "catch": {name: catch}}
    root = f"standardization.surveys.{_SURVEY}"
    places = {f"{root}.{key}": key for key in survey} | {f"{root}.catch.{name}": "catch"}
    with Call({root: "standardize", **places}, _PHRASES) as call:
        survey |= {"sets": call.table("sets", sets, "set_records"), "feeds_models": False}
        project = call.project({"standardization": {"surveys": {_SURVEY: survey}}})
        call.warn(*_measured_factors(project))
        frames = call.run(project)[Needs(REAL, _SURVEY)].frames
    multiplier = project.section(Settings).surveys[_SURVEY].limit_multiplier
    return StandardizedIndex(
        frames["indices"].reset_index(drop=True),
        frames["yearly"].drop(columns="series"),
        dict(zip(frames["models"]["part"], frames["models"]["terms"], strict=True)),
        frames["deviance"].drop(columns="series"),
        tuple(call.warnings),
        _frames=frames,
        _limits=f"{2 * NormalDist().cdf(multiplier) - 1:.0%} limits",
    )


def _measured_factors(project: Project) -> list[str]:
    """A warning for each factor that looks like a measurement, as a depth does."""
    survey = project.section(Settings).surveys[_SURVEY]
    assert survey.sets
    rows, warnings = project.read(survey.sets), []
    for name in survey.factors:
        levels = as_numbers(rows[header_of(name, rows)].drop_duplicates()).dropna()
        if (levels % 1 > 0).any() or len(levels) > MANY_LEVELS:
            warnings.append(
                f"factors: {name} is taken as a factor of {len(levels)} levels. If it is a "
                "measurement, move it to covariates=; if a trip, to random_factors=."
            )
    return warnings
