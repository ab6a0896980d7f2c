"""What every model returns, and all that status, advice, diagnostics and shared exhibits read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, Protocol

import numpy as np
import pandas as pd

from shark_calc.arrays import FloatArray
from shark_calc.assessment import fit_tables
from shark_calc.assessment.fit_validation import Estimator, Uncertainty, validate_fit
from shark_calc.assessment.jobs import call
from shark_calc.assessment.measures import Measures
from shark_calc.errors import AnalysisError

if TYPE_CHECKING:
    from xarray import DataTree

    from shark_calc.exhibits.kinds import FigureExhibit, TableExhibit

_MOST_YEARS = 500
# Named and not imported, so that a change to a figure reruns no model.
_NOTEBOOK = "shark_calc.exhibits.models.notebook"


class Projector(Protocol):
    """Equally weighted draws of a stock as it enters the year after its last.

    It may hold more than the fit's `draws`, which are then `fit_tables.evenly_spaced` among them.
    """

    @property
    def policies(self) -> tuple[str, ...]:
        """It can hold "f", a multiple of Fmsy, and perhaps "catch"."""

    def project(self, policy: str, level: float, years: int) -> tuple[FloatArray, FloatArray]:
        """`stock_ratio` and `f_ratio`, each by [draw, year]."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ModelFit:
    """One fitted run of any stock assessment model. It is checked when it is made.

    Attributes
    ----------
    trajectory : DataFrame
        The estimate for each `year` of `stock_ratio` and `f_ratio`, which are stock size and
        fishing mortality over their levels at MSY, or at `measures.proxy`. Most models add
        `depletion`, the share of unfished size, and some add more, such as `biomass`.
    measures : Measures
        What stock size and fishing mortality are in this model, and their units.
    estimator : {"posterior_median", "posterior_mode", "maximum_likelihood"}
        What kind of estimate `trajectory` and `estimates` hold.
    draws : DataFrame or None
        The columns of `trajectory` for each equally weighted `draw`.
    uncertainty : {"mcmc", "importance_sampling", "curvature", "supplied"} or None
        Where the draws come from. "curvature" is a normal approximation at the mode, and
        "supplied" means a table that does not say.
    standard_errors : DataFrame or None
        For each `year`, those of some columns of `trajectory`. They give lognormal intervals
        where there are no draws.
    estimates : DataFrame
        By quantity: its `estimate`, `lower_80`, `upper_80`, `unit` and `label`, and its year as
        `key`. The last rows are the ratios of the last year.
    parameters : DataFrame or None
        Equally weighted draws of the parameters, with their `chain` if there are several. There
        may be more than in `draws`, which come from evenly spaced rows of them.
    index_fits : DataFrame
        For each `year` and `series`: the `observed` and `predicted` index, the `log_sd` of its
        error, and whether it was `fitted`.
    predictions : DataFrame or None
        For some draws: the `draw`, `year`, `series`, `predicted` and `log_sd`.
    likelihood : Series
        Minus the log likelihood of each component, and minus the log prior, less constants. For
        a posterior median these are posterior means, and otherwise their values at the estimate.
    priors : DataFrame
        By parameter, as fitted: the `family`, its `terms`, `lower` and `upper` bounds, `median`,
        `q10` and `q90`, `origin`, `unit` and `label`.
    densities : DataFrame or None
        The `prior` and `posterior` density of each `parameter`, in bins from `lower` to `upper`.
    settings : DataFrame
        By key: the `value` of each setting that acted on the fit, and its `origin`.
    checks : DataFrame
        Each `check` of convergence or of the priors: its `value`, `limit`, `group`, whether it
        `passed`, and the `remedy`.
    catch : Series or None
        The recorded catch by year.
    projections : DataFrame or None
        The run's own decision table: by `policy`, `level` and `year`, the median `stock_ratio`,
        its `lower_80` and `upper_80`, and probabilities such as `p_above_bmsy`.
    projector : object or None
        What `project` uses, in a model that can be projected. It needs `draws`.
    details : dict of DataFrame
        What else the run reports, by name, such as "parameters", "compositions" and "forecast".
    label : str
        The run's name in tables and figures.
    warnings : tuple of str
        What is doubtful about the inputs or the fit.
    faults : tuple of str
        Why the run is not usable, if it is not, each as a clause: "nothing was estimated".

    Examples
    --------
    `fit_production` and `Report.fit` return one. Here is the least that one can hold:

    >>> import pandas as pd
    >>> from shark_calc import Measures, ModelFit
    >>> fit = ModelFit(
    ...     trajectory=pd.DataFrame(
    ...         {"year": [2023, 2024], "stock_ratio": [0.9, 0.8], "f_ratio": [1.1, 1.3]}
    ...     ),
    ...     measures=Measures(stock_size="biomass", stock_unit="t", fishing="the harvest rate"),
    ...     estimator="maximum_likelihood",
    ... )
    >>> fit
    <ModelFit "Base case", 2023 to 2024: stock_ratio 0.8, f_ratio 1.3>
    """

    trajectory: pd.DataFrame
    measures: Measures
    estimator: Estimator
    draws: pd.DataFrame | None = None
    uncertainty: Uncertainty | None = None
    standard_errors: pd.DataFrame | None = None
    estimates: pd.DataFrame = field(default_factory=fit_tables.estimates_frame)
    parameters: pd.DataFrame | None = None
    index_fits: pd.DataFrame = field(default_factory=fit_tables.no_index_fits)
    predictions: pd.DataFrame | None = None
    likelihood: pd.Series = field(default_factory=fit_tables.likelihood_series)
    priors: pd.DataFrame = field(default_factory=fit_tables.priors_frame)
    densities: pd.DataFrame | None = None
    settings: pd.DataFrame = field(default_factory=fit_tables.settings_frame)
    checks: pd.DataFrame = field(default_factory=fit_tables.checks_frame)
    catch: pd.Series | None = None
    projections: pd.DataFrame | None = None
    projector: Projector | None = None
    details: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    label: str = "Base case"
    warnings: tuple[str, ...] = ()
    faults: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        validate_fit(self)
        estimates = fit_tables.with_last_year(
            self.estimates, self.measures, self.trajectory, self.draws, self.standard_errors
        )
        object.__setattr__(self, "estimates", estimates)

    @property
    def first_year(self) -> int:
        """The first year of `trajectory`."""
        return int(self.trajectory["year"].iloc[0])

    @property
    def last_year(self) -> int:
        """The last year of `trajectory`."""
        return int(self.trajectory["year"].iloc[-1])

    def project(
        self, years: int = 20, *, catch: float | None = None, f_ratio: float | None = None
    ) -> pd.DataFrame:
        """Carry each draw forward under a constant catch, or a constant F over Fmsy.

        Parameters
        ----------
        years : int
            How many years after the last, up to 500.
        catch : float, optional
            Taken each year, or all that is left. Its unit is `measures.catch_unit`.
        f_ratio : float, optional
            In place of a catch. No more than the whole stock is taken.

        Returns
        -------
        DataFrame
            `stock_ratio` and `f_ratio` for each `year`, and each `draw` that `draws` has.

        Examples
        --------
        >>> import pandas as pd, shark_calc
        >>> index = pd.DataFrame({"year": [2001, 2003, 2005], "index": [10, 8.5, 7.8], "cv": 0.1})
        >>> catch = pd.Series(80, index=range(2001, 2006))  # Invented, as is the index.
        >>> fit = shark_calc.fit_production(catch, index, r=0.2, k=(1000, 0.3), process_error=False)
        >>> fit.project(200, f_ratio=0.5).iloc[-1].round(2).to_dict()
        {'draw': 999.0, 'year': 2205.0, 'stock_ratio': 1.5, 'f_ratio': 0.5}
        """
        if (catch is None) == (f_ratio is None):
            raise AnalysisError("Give either `catch` or `f_ratio`, as in project(20, catch=100).")
        policy, level = ("f", f_ratio) if catch is None else ("catch", catch)
        if self.projector is None or self.draws is None:
            raise AnalysisError("This run cannot be projected. Use a model that has a projector.")
        if policy not in self.projector.policies:
            raise AnalysisError("This run has no absolute scale. Give `f_ratio`, not `catch`.")
        if not (isinstance(level, int | float | np.number) and 0 <= level < np.inf):
            raise AnalysisError(f"{level!r} is not a level of fishing. Give a number, 0 or more.")
        if not (isinstance(years, int | np.integer) and 1 <= years <= _MOST_YEARS):
            raise AnalysisError(
                f"`years` is {years!r}. Give the number of years after {self.last_year}, from 1 to "
                f"{_MOST_YEARS}."
            )
        stock, fishing = self.projector.project(policy, float(level), years)
        kept = fit_tables.evenly_spaced(len(stock), self.draws["draw"].nunique())
        paths = {"stock_ratio": stock[kept], "f_ratio": fishing[kept]}
        return fit_tables.draws_frame(self.last_year + np.arange(1, years + 1), paths)

    def summary(self) -> "TableExhibit":
        """The estimates with their 80% intervals, as a table that shows itself in a notebook.

        Examples
        --------
        >>> import pandas as pd, shark_calc
        >>> index = pd.DataFrame({"year": [2001, 2003, 2005], "index": [10, 8.5, 7.8], "cv": 0.1})
        >>> catch = pd.Series(80, index=range(2001, 2006))  # Invented, as is the index.
        >>> fit = shark_calc.fit_production(catch, index, r=0.2, k=(1000, 0.3), process_error=False)
        >>> list(fit.summary().data["Quantity"][-2:])
        ['B2005/BMSY', 'F2005/FMSY']
        """
        return call(f"{_NOTEBOOK}:summary", {"fit": self})

    def plot(
        self, kind: Literal["status", "kobe", "indices", "residuals", "priors"] = "status"
    ) -> "FigureExhibit":
        """A figure that shows itself in a notebook. Its `.figure` is Matplotlib's.

        Parameters
        ----------
        kind : {"status", "kobe", "indices", "residuals", "priors"}
            The two ratios by year, the Kobe plot, the fit to each index, its residuals, or the
            priors beside the posteriors.

        Examples
        --------
        >>> import pandas as pd, shark_calc
        >>> index = pd.DataFrame({"year": [2001, 2003, 2005], "index": [10, 8.5, 7.8], "cv": 0.1})
        >>> catch = pd.Series(80, index=range(2001, 2006))  # Invented, as is the index.
        >>> fit = shark_calc.fit_production(catch, index, r=0.2, k=(1000, 0.3), process_error=False)
        >>> len(fit.plot("status").figure.axes)
        2
        """
        return call(f"{_NOTEBOOK}:plot", {"fit": self, "kind": kind})

    def to_arviz(self) -> "DataTree":
        """The draws in ArviZ's format, an `xarray.DataTree`.

        Its group `posterior` has the estimated parameters by chain and draw. `trajectory` has
        `draws` by sample and year, with each sample's chain and draw. `observed_data` has the
        indices by series and year. Draws from importance sampling form one chain, and may repeat:
        judge them by `checks`, not by ArviZ's effective sample size.

        Examples
        --------
        >>> import pandas as pd, shark_calc
        >>> index = pd.DataFrame({"year": [2001, 2003, 2005], "index": [10, 8.5, 7.8], "cv": 0.1})
        >>> catch = pd.Series(80, index=range(2001, 2006))  # Invented, as is the index.
        >>> fit = shark_calc.fit_production(catch, index, r=0.2, k=(1000, 0.3), process_error=False)
        >>> list(fit.to_arviz()["posterior"].dims)
        ['chain', 'draw']
        """
        return call("shark_calc.assessment.fit_arviz:as_data_tree", {"fit": self})

    def __repr__(self) -> str:
        now = self.trajectory.iloc[-1]
        return (
            f'<ModelFit "{self.label}", {self.first_year} to {self.last_year}: '
            f"stock_ratio {now['stock_ratio']:.3g}, f_ratio {now['f_ratio']:.3g}"
            f"{', not usable' if self.faults else ''}>"
        )

    def _repr_html_(self) -> Any:
        return call(f"{_NOTEBOOK}:as_html", {"fit": self})


def statistic_of(fit: ModelFit) -> str:
    """That of the results which hold its estimates."""
    return "median" if fit.estimator == "posterior_median" else "mode"
