"""The book that `_quarto.yml` describes."""

import hashlib
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from shark_calc.inputs.bounded_yaml import load_yaml
from shark_calc.inputs.problems import InputError
from shark_calc.render.errors import SourceError
from shark_calc.render.source import Source, read_text, split

FORMATS = ("html", "pdf", "docx")
WORK = Path("_results", "render")
"""Scratch space. `_quarto.yml` names the next two folders as well."""
HOUSE = WORK / "house"
STAGED = WORK / "quarto"
ANSWERS = WORK / "cells"

_SUPPORTED = {
    "": {"project", "book", "bibliography", "csl", "lang", "metadata-files"},
    "book": {"title", "subtitle", "author", "date", "description", "output-file"}
    | {"chapters", "appendices"},
}


@dataclass(frozen=True)
class Chapter:
    """One page of the HTML book. `name` is its path from the project's root."""

    name: str
    appendix: bool
    source: Source
    md5: str
    """What Quarto compares with its freeze."""
    part: str = ""
    """The title of the part that it is in, as plain text."""

    @property
    def page(self) -> str:
        return self.name.removesuffix(".qmd") + ".html"


@dataclass(frozen=True)
class Book:
    """A project's chapters and settings."""

    root: Path
    config: dict[str, Any]
    chapters: list[Chapter]
    unsupported: list[str]

    @property
    def bibliographies(self) -> list[str]:
        return as_list(self.config.get("bibliography"))

    @property
    def execution_settings(self) -> dict[str, Any]:
        """Those of Quarto's settings that change how it runs cells."""
        return {key: self.config[key] for key in ("execute", "jupyter") if key in self.config}

    @property
    def chooses_what_runs(self) -> bool:
        """Whether those settings may switch cells off, or give them another Python."""
        execute = self.config.get("execute", {})
        is_plain = isinstance(execute, dict) and not {"eval", "enabled"} & execute.keys()
        return "jupyter" in self.config or not is_plain

    @property
    def title_page(self) -> dict[str, Any]:
        """The title and what goes with it, all as plain text."""
        book = self.config["book"]
        page: dict[str, Any] = {
            key: str(book.get(key) or "") for key in ("title", "subtitle", "date", "description")
        }
        if page["date"] in {"today", "now", "last-modified"}:
            page["date"] = date.today().isoformat()
        authors = [a.get("name") if isinstance(a, dict) else a for a in as_list(book.get("author"))]
        return page | {"authors": list(map(str, authors)), "lang": self.config.get("lang", "en-US")}

    def output_name(self, format: str) -> str:
        """The file that a reader opens."""
        stem = self.config["book"].get("output-file", "report")
        return "index.html" if format == "html" else f"{stem}.{format}"


def as_list(value: Any) -> list[Any]:
    """A YAML value that may be absent, single or a list."""
    return [] if value is None else value if isinstance(value, list) else [value]


def _read_config(root: Path) -> dict[str, Any]:
    try:
        config = load_yaml(read_text(root / "_quarto.yml", "Nothing to render"), "_quarto.yml")
    except InputError as error:
        raise SourceError(str(error)) from None
    book = config.get("book") if isinstance(config, dict) else None
    if not isinstance(book, dict) or not book.get("title") or not book.get("chapters"):
        raise SourceError("_quarto.yml needs a `book:` with a `title` and its `chapters`.")
    if "index.qmd" not in as_list(book["chapters"])[:1]:
        raise SourceError("_quarto.yml: the first of the `chapters` must be index.qmd.")
    return config


def analysis_names(root: Path) -> set[str]:
    """What `if-analysis` may name: a section, an analysis, `analysis/scenario` or `analysis/*`."""
    from shark_calc.assessment.analyses import plan_jobs
    from shark_calc.inputs.project import open_project

    project = open_project(root)
    jobs = plan_jobs(project)
    analyses = (f"{job.analysis}{suffix}" for job in jobs for suffix in ("", "/*"))
    return {*project.sections, *analyses, *map("/".join, jobs)}


def read_book(directory: Path) -> Book:
    """Read `_quarto.yml` and every chapter that it lists."""
    root = directory.resolve()
    config = _read_config(root)
    unsupported = [
        f"_quarto.yml: the setting `{key}`"
        for section, known in _SUPPORTED.items()
        for key in config.get(section, config)
        if key not in known
    ]
    analyses = cache(lambda: analysis_names(root))
    chapters = []
    for section in ("chapters", "appendices"):
        for name in as_list(config["book"].get(section)):
            if not (isinstance(name, str) and name.endswith(".qmd")):
                raise SourceError(f"_quarto.yml: `{section}` must list .qmd files, without parts.")
            source = split(root, root / name, lambda analysis: analysis in analyses())
            text = (root / name).read_bytes().replace(b"\r\n", b"\n")
            md5 = hashlib.md5(text, usedforsecurity=False).hexdigest()
            chapters.append(Chapter(name, section == "appendices", source, md5))
            unsupported += source.unsupported
    return Book(root, config, chapters, unsupported)
