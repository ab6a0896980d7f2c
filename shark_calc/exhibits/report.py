"""A chapter's view of a finished assessment."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from shark_calc.assessment.finished import Assessment
from shark_calc.assessment.jobs import Needs
from shark_calc.assessment.model_fit import ModelFit
from shark_calc.assessment.output import Output
from shark_calc.assessment.results_table import FILE_COLUMNS
from shark_calc.assessment.update import update
from shark_calc.audit.ledger import PLACE_COLUMNS, current_ledger
from shark_calc.errors import SharkCalcError
from shark_calc.exhibits.display import prepare_kernel
from shark_calc.exhibits.kinds import InlineValue
from shark_calc.exhibits.notes import computed_note, quoted_note
from shark_calc.exhibits.numbers import format_number, format_printed
from shark_calc.exhibits.papers import with_paper
from shark_calc.exhibits.table_markup import print_names_as_typed
from shark_calc.inputs.document import FILE
from shark_calc.inputs.model_runs import model_runs
from shark_calc.inputs.problems import suggest
from shark_calc.inputs.settings import BASE, Scenarios
from shark_calc.released.model_frames import with_released_names


class Report:
    """The results of one project, for chapters and scripts.

    A result's address is `analysis/scenario/quantity/key/statistic`, as in `results.csv`; for
    example `production/base/K//mean`.

    Attributes
    ----------
    stock
        The stock's `name`, `scientific_name` and `unit`.

    Examples
    --------
    These, and those of each method, run in the folder of the shipped example.

    >>> from shark_calc import Report
    >>> report = Report.open()
    >>> list(report.fit("production/base").trajectory)
    ['year', 'biomass', 'depletion', 'stock_ratio', 'f_ratio']
    """

    def __init__(self, assessment: Assessment) -> None:
        self.assessment = assessment
        self.project = assessment.project
        self.stock = assessment.project.stock
        self._fits: dict[Needs, ModelFit] = {}
        print_names_as_typed(self.project)

    @classmethod
    def open(cls, directory: str | Path | None = None) -> "Report":
        """Bring a project up to date: by default, the one that holds the current folder.

        Examples
        --------
        >>> Report.open().stock.unit
        'lb'
        """
        prepare_kernel()
        if directory is None:
            here = Path.cwd()
            directory = next((f for f in (here, *here.parents) if (f / FILE).exists()), here)
        return cls(update(Path(directory)))

    def has(self, analysis: str, scenario: str | None = None) -> bool:
        """Whether the project runs this analysis, or this scenario of it.

        Examples
        --------
        >>> Report.open().has("production", "base")
        True
        """
        scenarios = self.scenarios(analysis)
        return bool(scenarios) if scenario is None else scenario in scenarios

    def scenarios(self, analysis: str) -> list[str]:
        """The names of an analysis's runs, the base first.

        Examples
        --------
        >>> Report.open().scenarios("catch")[0]
        'base'
        """
        return [name.scenario for name in self.assessment.keys if name.analysis == analysis]

    def output(self, analysis: str, scenario: str = BASE) -> Output:
        """All that one run of an analysis gave. Its `frames` are data frames, by name.

        For a model, `fit` gives the same and more, in a form that every model shares.

        Examples
        --------
        >>> "cv" in Report.open().output("indices").frames["indices"]
        True
        """
        return with_released_names(self.assessment.output(Needs(analysis, scenario)))

    def fit(self, address: str) -> ModelFit:
        """A model's run, as a `ModelFit`.

        Parameters
        ----------
        address : str
            "model/scenario", or "model" for its base run.

        Examples
        --------
        >>> fit = Report.open().fit("production/base")
        >>> fit.estimator, fit.measures.stock_size
        ('posterior_median', 'biomass')
        """
        analysis, _, scenario = address.partition("/")
        name = Needs(analysis, scenario or BASE)
        if name not in self._fits:
            if (fit := self.assessment.output(name).fit) is None:
                models = ", ".join(model_runs(self.project)) or "none"
                raise SharkCalcError(f'"{name}" is not a model\'s run. The runs are: {models}.')
            self._fits[name] = replace(fit, label=self.settings(str(name)).label)
        return self._fits[name]

    def settings(self, address: str) -> Any:
        """Settings as `assessment.yml` gives them, with the defaults filled in.

        Parameters
        ----------
        address : str
            "section/scenario" for one run, with what it takes from the base; or "section".

        Returns
        -------
        object
            Read-only, with an attribute for each key.

        Examples
        --------
        >>> Report.open().settings("production/base").priors.r.distribution
        'lognormal'
        >>> Report.open().settings("diagnostics").peels
        5
        """
        key, _, scenario = address.partition("/")
        if (section := self.project.sections.get(key)) is None:
            remedy = suggest(key, self.project.sections)
            raise SharkCalcError(f'{FILE} has no section "{key}". {remedy}')
        runs = section.runs if isinstance(section, Scenarios) else {BASE: section}
        if scenario and scenario not in runs:
            remedy = suggest(address, (f"{key}/{name}" for name in runs))
            raise SharkCalcError(f'{FILE} sets up no run "{address}". {remedy}')
        return (runs[scenario] if scenario else section).model_copy(deep=True)

    @property
    def results(self) -> pd.DataFrame:
        """Every result, with the columns of `results.csv` and its address as the index.

        Examples
        --------
        >>> Report.open().results.loc["production/base/r//mean", "unit"]
        '1/yr'
        """
        return self.assessment.results[FILE_COLUMNS].rename_axis("address")

    @property
    def warnings(self) -> list[str]:
        """What the checks of the inputs and the analyses found doubtful, each after its place.

        Examples
        --------
        >>> any(text.startswith("state_space/base: ") for text in Report.open().warnings)
        True
        """
        return [*self.assessment.warnings]

    def number(self, address: str) -> float:
        """A result, unformatted. A wrong address is refused, with the nearest right one.

        Examples
        --------
        >>> round(Report.open().number("production/base/r//mean"), 3)
        0.023
        """
        if address not in self._numbers:
            self.output(*address.split("/")[:2])
            run = "/".join(address.split("/")[:2]) + "/"
            remedy = suggest(address, (name for name in self._numbers if name.startswith(run)))
            raise SharkCalcError(f'No analysis gives "{address}". {remedy}')
        return self._numbers[address]

    def value(
        self, address: str, spec: str = "3s", *, per: float = 1, item: str | None = None
    ) -> InlineValue:
        """A result for a sentence or a table, which the web book traces to its inputs.

        Parameters
        ----------
        address : str
            The result's.
        spec : str
            A Python format, "3s" for three significant digits, or "p" for a P value.
        per : float
            A divisor, such as 1e6 for millions.
        item : str, optional
            Which printed twin to compare with, if there are several. A table's is the default.

        Examples
        --------
        >>> print(Report.open().value("production/base/r//mean", ".1%"))
        2.3%
        """
        number = self.number(address) / per
        twin = self._twin(address, item)
        inputs = self.assessment.inputs[Needs(*address.split("/")[:2])]
        text = format_number(number, spec)
        note = computed_note(address, self._units[address], twin, spec, per)
        published, status = twin.get("published"), twin.get("status")
        return InlineValue(text, address, inputs, published, status, number, note)

    def printed(self, source: str, item: str, row: str, column: str = "") -> InlineValue:
        """A value as a paper prints it, by its place in `data/published/`.

        Examples
        --------
        >>> report = Report.open()
        >>> place = report.ledger.iloc[0]
        >>> shown = report.printed(*place[["source", "item", "row", "column"]])
        >>> shown.published == place["published"]
        True
        """
        place = (source, item, str(row), column)
        if place not in self._places:
            remedy = suggest(str(place), (str(p) for p in self._places if p[:2] == place[:2]))
            raise SharkCalcError(f"data/published has no {place}. {remedy}")
        entry = self._places[place]
        status = None if entry["result"] else entry["status"]
        return replace(self._quoted(entry), status=status)

    def published(self, address: str) -> InlineValue:
        """The printed twin of a result, or an empty value if it has none.

        Examples
        --------
        >>> print(Report.open().published("production/base/K//mean"))
        8,818,289
        """
        self.number(address)  # Raises, with the remedy, if there is no such result.
        return self._quoted(twin) if (twin := self._twin(address)) else InlineValue("")

    def require(self, holds: bool, claim: str) -> str:
        """Return the words `claim` if the results support them; otherwise fail the render.

        Examples
        --------
        >>> report = Report.open()
        >>> report.require(report.number("production/base/r//mean") < 0.05, "grows slowly")
        'grows slowly'
        """
        if not holds:
            raise SharkCalcError(
                f'The results no longer support the words "{claim}". Rewrite that sentence.'
            )
        return claim

    @cached_property
    def ledger(self) -> pd.DataFrame:
        """Every published result beside its computed twin.

        Examples
        --------
        >>> "reproduced" in set(Report.open().ledger["status"])
        True
        """
        return current_ledger(self.assessment)

    def _twin(self, address: str, item: str | None = None) -> dict[str, Any]:
        twins = [row for row in self._twins.get(address, ()) if item in (None, row["item"])]
        return min(twins, key=lambda row: not row["item"].startswith("Table"), default={})

    def _quoted(self, entry: dict[str, Any]) -> InlineValue:
        text, note = entry["published"], quoted_note(entry, self._units.get(entry["result"], ""))
        return InlineValue(format_printed(text), published=text, note=note)

    @cached_property
    def _units(self) -> dict[str, str]:
        return dict(self.assessment.results["unit"].items())

    @cached_property
    def _numbers(self) -> dict[str, float]:
        return dict(self.assessment.results["value"].items())

    @cached_property
    def _places(self) -> dict[tuple[str, ...], dict[str, Any]]:
        rows = with_paper(self.project, self.ledger).to_dict("records")
        return {tuple(row[column] for column in PLACE_COLUMNS): row for row in rows}

    @cached_property
    def _twins(self) -> dict[str, list[dict[str, Any]]]:
        twins: dict[str, list[dict[str, Any]]] = {}
        for row in self._places.values():
            twins.setdefault(row["result"], []).append(row)
        return twins
