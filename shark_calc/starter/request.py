"""What an analyst gives `shark-calc new`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class SetsRequest:
    """Columns are named as for `shark-calc cpue`."""

    file: Path
    catch: str
    effort: str
    factors: str


@dataclass(frozen=True)
class ImportRequest:
    """Runs of other programs. The folders of sensitivities and refits go with `ss3`."""

    ss3: Path | None = None
    jabba: Path | None = None
    spict: Path | None = None
    trajectory: Path | None = None
    sensitivities: Sequence[Path] = ()
    retrospectives: Path | None = None
    jitters: Path | None = None
    profiles: Sequence[Path] = ()
    spawning_unit: str = ""


@dataclass(frozen=True)
class Request:
    """`r` and `k` are priors' means and CVs. `decimal` and `encoding` apply to every file."""

    name: str
    catch: Path | None
    index: Path | None = None
    cv: Path | None = None
    life_history: Path | None = None
    sets: SetsRequest | None = None
    catch_columns: Sequence[str] = ()
    series: Sequence[str] = ()
    r: tuple[float, float] | None = None
    k: tuple[float, float] | None = None
    unit: str | None = None
    unit_factors: Mapping[str, float] = field(default_factory=dict)
    default_cv: float | None = None
    decimal: str | None = None
    encoding: str | None = None
    imports: ImportRequest = field(default_factory=ImportRequest)

    @property
    def places(self) -> dict[Path, str]:
        """Where each of the analyst's files goes in the project, under its own name if it can."""
        sets = self.sets.file if self.sets else None
        given = (self.catch, self.index, self.cv, self.life_history, sets)
        places: dict[Path, str] = {}
        for number, path in enumerate(dict.fromkeys(filter(None, given)), start=1):
            is_taken = f"data/inputs/{path.name}".casefold() in map(str.casefold, places.values())
            places[path] = f"data/inputs/{f'{number}-' if is_taken else ''}{path.name}"
        return places
