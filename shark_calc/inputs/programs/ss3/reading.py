"""All that is read from a run's folder. A part that cannot be read costs only itself."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import pandas as pd

from shark_calc.inputs.problems import InputError
from shark_calc.inputs.programs.output import ProgramOutput, checked_table
from shark_calc.inputs.programs.run_files import MAIN, RunFiles
from shark_calc.inputs.programs.ss3 import (
    biology,
    compositions,
    estimates,
    history,
    observations,
    uncertainty,
)
from shark_calc.inputs.programs.ss3.labels import known_label
from shark_calc.inputs.programs.ss3.report import Ss3Report
from shark_calc.inputs.programs.ss3.text import SsoFile

_ANOTHER_RUN = "is from another run than the report, so {}. Run Stock Synthesis again."


def read(files: RunFiles) -> ProgramOutput:
    """Only the derived quantities are needed. A file that is cut short is refused."""
    reading = _Reading(files)
    reading.main_tables()
    if not files.is_refit:
        reading.other_tables()
        reading.compositions()
        reading.correlations()
        reading.draws()
    if "draws" not in reading.tables:  # After MCMC, the report's own values may be anything.
        estimates.refuse_bad_history(reading.report, reading.quantities)
    return ProgramOutput(reading.tables, _facts(reading), reading.warnings)


class _Reading:
    def __init__(self, files: RunFiles) -> None:
        self.files = files
        self.report = Ss3Report(SsoFile.of(files.main, files.read()), self.text("starter"))
        self.quantities = estimates.quantities(self.report)
        self.tables: dict[str, pd.DataFrame] = {}
        self.warnings: list[str] = []

    def text(self, role: str) -> SsoFile | None:
        file = self.files.files.get(role)
        return SsoFile.of(file, self.files.read(role)) if file else None

    def keep(self, name: str, frame: pd.DataFrame, role: str = MAIN) -> None:
        if len(frame):
            valid = checked_table(name, frame, self.files.files[role])
            self.tables[name] = pd.concat([self.tables.get(name), valid], ignore_index=True)

    @contextmanager
    def doing_without(self, what: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            first = error.problems[0]
            place = f"{first.file}, line {first.line}" if first.line else first.file
            self.warnings.append(f"The {what} could not be read ({place}: {first.message[:-1]}).")

    def optional(self, name: str, what: str, read: Callable[[Ss3Report], pd.DataFrame]) -> None:
        with self.doing_without(what):
            self.keep(name, read(self.report))

    def main_tables(self) -> None:
        self.tables["quantities"] = checked_table("quantities", self.quantities, self.files.main)
        self.optional("parameters", "parameters", estimates.parameters)
        self.optional("likelihood", "likelihood", estimates.likelihood)
        self.optional("history", "biomass by year", history.history)
        self.optional("catch", "catch", observations.catch)
        if self.report.find("INDEX_2"):
            with self.doing_without("fit to the indices"):
                weights = self.tables.get("likelihood")
                self.keep(
                    "indices", observations.indices(self.report, weights, self.warnings.append)
                )

    def other_tables(self) -> None:
        if self.report.find("NUMBERS_AT_AGE") or self.report.find("SPAWN_RECRUIT"):
            self.optional("recruitment", "recruitment deviations", history.recruitment)
            self.optional("life_history", "life history", biology.life_history)
        else:
            self.warnings.append(
                "The report is of the briefest kind, with no life history, selectivity or "
                "recruitment deviations. For those, ask for the detailed report in starter.ss."
            )
        for basis in ("Length", "Age"):
            with self.doing_without(f"selectivity by {basis.lower()}"):
                self.keep("selectivity", biology.selectivity(self.report, basis))
        kinds = []
        if (catch := self.tables.get("catch")) is not None:
            taken = catch.loc[catch["catch"] > 0, ["fleet", "year"]]
            kinds.append(taken.assign(kind="Catch", fitted=True))
        for name, (kind, _) in observations.KINDS_OF_DATA.items():
            if self.report.find(name):
                with self.doing_without(f"years with data of the kind “{kind}”"):
                    weights = self.tables.get("likelihood")
                    kinds.append(observations.data_years(self.report, name, weights))
        if kinds := [frame for frame in kinds if len(frame)]:
            by_year = pd.concat(kinds).groupby(["kind", "fleet", "year"], sort=False)
            self.keep("data", by_year["fitted"].any().reset_index())

    def compositions(self) -> None:
        if (text := self.text("compositions")) is None:
            return
        compositions.refuse_if_cut_short(text)
        if text.stated("StartTime") not in (None, self.report.top.stated("StartTime")):
            self.warnings.append(f"{text.file} {_ANOTHER_RUN.format('its fits are not shown')}")
            return
        with self.doing_without("fit to the compositions"):
            found = compositions.compositions(text, self.report, self.tables.get("likelihood"))
            self.keep("compositions", found, "compositions")

    def correlations(self) -> None:
        if (text := self.text("covariance")) is None:
            return
        if self.tables["quantities"]["sd"].isna().all():  # Any such file is an earlier run's.
            return
        uncertainty.refuse_if_cut_short(text)
        with self.doing_without("correlations"):
            if (found := uncertainty.correlations(text, self.tables["quantities"])) is None:
                self.warnings.append(f"{text.file} {_ANOTHER_RUN.format('it is not used')}")
            else:
                self.keep("correlations", found, "covariance")

    def draws(self) -> None:
        parameters = {*self.tables.get("parameters", pd.DataFrame({"parameter": []}))["parameter"]}
        kept: dict[str, Callable[[str], str | None]] = {
            "derived_draws": known_label,
            "parameter_draws": lambda label: label if label in parameters else None,
        }
        counts = {}
        for role, label_of in kept.items():
            if text := self.text(role):
                if len(found := uncertainty.posterior_draws(text, label_of)):
                    counts[text.file] = found["draw"].nunique()
                with self.doing_without("MCMC draws"):
                    self.keep("draws", found, role)
        if len({*counts.values()}) > 1:  # These files have no closing mark.
            sizes = " and ".join(f"{file} has {n:,} draws" for file, n in counts.items())
            self.warnings.append(f"{sizes}, so one may be cut short. Run -mceval again.")


def _facts(reading: _Reading) -> dict[str, Any]:
    report = reading.report
    derived, kobe = report.section("DERIVED_QUANTITIES"), report.find("Kobe_Plot")
    search = report.find("GLOBAL_MSY")
    virgin = reading.tables["quantities"].set_index("label")["value"].get("SSB_Virgin")
    needs_share = virgin and virgin > 0 and not reading.files.is_refit
    return {
        "version": report.version,
        "first_year": report.years[0],
        "end_year": report.years[1],
        "last_year": report.last_year,
        "sexes": report.sexes,
        **report.shape,
        "gradient": report.top.number("Convergence_Level"),
        "hessian": report.top.stated("Hessian"),
        "f_basis": derived.stated(estimates.F_BASIS),
        "bratio_basis": derived.stated("B_ratio_denominator"),
        "msy_basis": (kobe and kobe.stated("MSY_basis"))
        or (search and search.stated("ACTUAL_SELECTIVITY_MSY with MSY units as")),
        "spawning_output": biology.spawning_output(report),
        "share_that_spawns": biology.share_that_spawns(report, virgin) if needs_share else None,
    }
