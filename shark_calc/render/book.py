"""The book that `_quarto.yml` describes."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path, PurePosixPath
from typing import Any

from shark_calc.render.book_settings import (
    Settings,
    as_list,
    folder_settings,
    format_settings,
    read_settings,
)
from shark_calc.render.errors import SourceError
from shark_calc.render.source import Source, split
from shark_calc.render.title_page import (
    as_plain_text,
    unsupported_author_keys,
    written_title_page,
)

FORMATS = ("html", "pdf", "docx")
WORK = Path("_results", "render")
"""Scratch space. The Quarto extension names `house` and `quarto` in it."""
HOUSE = WORK / "house"
ANSWERS = WORK / "cells"

_SUPPORTED = {
    "": {"project", "book", "bibliography", "csl", "lang", "metadata-files", "profile"}
    | {"input-pages"},
    "book": {"title", "subtitle", "author", "date", "description", "output-file"}
    | {"chapters", "appendices"},
}
_SUFFIXES = (".qmd", ".md", ".ipynb", ".rmd")
_SIZE_KEYS = {"fig-width", "fig-height"}
_EXECUTION_KEYS = {"eval", "enabled", "error", "warning", "jupyter", "engine", *_SIZE_KEYS}
_OUR_KERNELS = ("python", "python3")


@dataclass(frozen=True)
class Chapter:
    """One page of the HTML book. `name` is its path from the project's root."""

    name: str
    appendix: bool
    source: Source
    defaults: Settings
    """The settings that bear on how its cells run, where a cell does not say."""
    is_quartos: bool
    """Whether it has code that Quarto must run, of which nothing can be recorded or frozen."""
    part: str = ""
    """The title of the part that it is in, as plain text."""
    opens_part: bool = False
    """Whether it is a part's own page, which has no number."""

    @property
    def page(self) -> str:
        return str(PurePosixPath(self.name).with_suffix(".html"))

    @property
    def is_frozen(self) -> bool:
        """Whether it is executed here, and has results in `_freeze/`."""
        return self.source.has_code and not self.is_quartos


@dataclass(frozen=True)
class Book:
    """A project's chapters and settings."""

    root: Path
    config: Settings
    chapters: list[Chapter]
    unsupported: list[str]
    """What only Quarto can render, each with its place."""

    @property
    def bibliographies(self) -> list[str]:
        own = (
            str(PurePosixPath(chapter.name).parent / name)
            for chapter in self.chapters
            for name in as_list(chapter.source.front_matter.get("bibliography"))
        )
        return [*as_list(self.config.get("bibliography")), *own]

    @cached_property
    def title_page(self) -> dict[str, Any]:
        """The title and what goes with it, all as plain text."""
        written = written_title_page(self.config["book"])
        page = {key: as_plain_text(self.root, value) for key, value in written.items()}
        return page | {"lang": self.config.get("lang", "en-US")}

    def output_name(self, format: str) -> str:
        """The file that a reader opens."""
        stem = self.config["book"].get("output-file", "report")
        return "index.html" if format == "html" else f"{stem}.{format}"


def analysis_names(root: Path) -> set[str]:
    """What `if-analysis` may name: a section, an analysis, `analysis/scenario` or `analysis/*`.

    It may also name `own_model`, `input_tables`, and what the `imported` section holds.
    """
    from shark_calc.assessment.analyses import plan_jobs
    from shark_calc.assessment.model_spec import find_model
    from shark_calc.inputs.project import open_project
    from shark_calc.inputs.sections.imported import Settings

    project = open_project(root)
    jobs = plan_jobs(project)
    analyses = (f"{job.analysis}{suffix}" for job in jobs for suffix in ("", "/*"))
    names = {*project.sections, *analyses, *map("/".join, jobs)}
    if any((spec := find_model(key)) and not spec.is_imported for key in project.sections):
        names.add("own_model")
    if project.tables:
        names.add("input_tables")
    imported = project.find(Settings)
    return names.union(imported.contents(project.directory) if imported else ())


def _listed(root: Path, entries: Any, part: str = "") -> Iterator[tuple[str, str, bool]]:
    """Each file of a list of chapters, with its part's title and whether it opens a part."""
    for entry in as_list(entries):
        if isinstance(entry, dict) and "part" in entry:
            title = str(entry["part"])
            has_page = title.lower().endswith(_SUFFIXES)
            if has_page:
                yield title, "", True
            yield from _listed(root, entry.get("chapters"), as_plain_text(root, title))
            continue
        name = str(entry.get("href") or entry.get("file")) if isinstance(entry, dict) else entry
        if isinstance(name, str) and name.lower().endswith(_SUFFIXES):
            yield str(PurePosixPath(name)), part, False
        elif "---" not in str(entry):  # Dashes are a rule in the sidebar.
            raise SourceError(
                f"_quarto.yml: {entry!r} is not a chapter. List .qmd, .md or .ipynb files, "
                "or a `part:` with its `chapters:`."
            )


def _execution(layers: list[Settings]) -> Settings:
    """Quarto takes these keys at the top of a file or under `execute`."""
    found: Settings = {}
    for layer in layers:
        for format in ("docx", "typst", "html"):  # One drawing serves them all.
            found |= {k: v for k, v in format_settings(layer, format).items() if k in _SIZE_KEYS}
        under = layer.get("execute")
        given = layer | (under if isinstance(under, dict) else {"enabled": under is not False})
        found |= {key: given[key] for key in _EXECUTION_KEYS if key in given}
    return found


def _has_other_kernel(defaults: Settings) -> bool:
    kernel = defaults.get("jupyter", _OUR_KERNELS[0])
    if isinstance(kernel, dict):
        kernel = (kernel.get("kernelspec") or {}).get("name", _OUR_KERNELS[0])
    return kernel not in _OUR_KERNELS or defaults.get("engine", "jupyter") != "jupyter"


def _unsupported_settings(config: Settings) -> list[str]:
    keys = unsupported_author_keys(config["book"])
    for section, known in _SUPPORTED.items():
        keys += (key for key in config.get(section, config) if key not in known)
    return [f"_quarto.yml: the setting `{key}`" for key in keys]


def read_book(directory: Path) -> Book:
    """Read `_quarto.yml` and every chapter that it lists."""
    root = directory.resolve()
    config = read_settings(root)
    unsupported = _unsupported_settings(config)
    analyses = cache(lambda: analysis_names(root))
    chapters = []
    for section in ("chapters", "references", "appendices"):
        for name, part, opens_part in _listed(root, config["book"].get(section)):
            source = split(root, root / name, lambda analysis: analysis in analyses())
            folders = folder_settings(root, name)
            defaults = _execution([config, *folders, source.front_matter])
            is_quartos = source.has_other_code or (
                bool(source.cells)
                and (_has_other_kernel(defaults) or defaults.get("enabled") is False)
            )
            if is_quartos and source.hidden_cells and defaults.get("enabled") is not False:
                raise SourceError(
                    f"{source.hidden_cells[0]}: this cell is in a hidden block, but Quarto would "
                    "run it, because the chapter needs one of Quarto's own engines (for R, Julia, "
                    "another kernel, `ojs_define` or `embed`). Move that code to its own chapter."
                )
            appendix = section == "appendices"
            chapters.append(Chapter(name, appendix, source, defaults, is_quartos, part, opens_part))
            unsupported += source.unsupported
            if folders:
                unsupported.append(f"{name}: the settings of a _metadata.yml")
            if opens_part:
                unsupported.append(f"_quarto.yml: the part's own page {name}")
    if not chapters or chapters[0].page != "index.html":
        raise SourceError("_quarto.yml: the first of the `chapters` must be index.qmd.")
    return Book(root, config, chapters, unsupported)
