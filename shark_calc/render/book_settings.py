"""`_quarto.yml`, joined with its metadata files and profiles as Quarto joins them."""

import os
from functools import reduce
from pathlib import Path
from typing import Any

from shark_calc.inputs.bounded_yaml import load_yaml
from shark_calc.inputs.problems import InputError
from shark_calc.render.errors import SourceError
from shark_calc.render.source import read_text

Settings = dict[str, Any]
FIRST_RELEASE_FILE = "_results/render/house/quarto.yml"
"""Projects of release 0.1.0 name no extension. They take the house's settings from this file."""


def as_list(value: Any) -> list[Any]:
    """A YAML value that may be absent, single or a list."""
    return [] if value is None else value if isinstance(value, list) else [value]


def merged(under: Any, over: Any) -> Any:
    """Mappings merge key by key, lists are joined, and any other value is replaced."""
    if isinstance(under, dict) and isinstance(over, dict):
        return under | {key: merged(under.get(key), value) for key, value in over.items()}
    if under is not None and (isinstance(under, list) or isinstance(over, list)):
        return as_list(under) + [item for item in as_list(over) if item not in as_list(under)]
    return over


def _read(root: Path, name: str) -> Settings:
    """A file and those that it names. Quarto passes over one that is absent."""
    if name == FIRST_RELEASE_FILE or not (root / name).is_file():
        return {}
    try:
        settings = load_yaml(read_text(root / name, name), name) or {}
    except InputError as error:
        raise SourceError(str(error)) from None
    if not isinstance(settings, dict):
        raise SourceError(f"{name} must hold settings, each written as `key: value`.")
    return settings


def _with_metadata_files(root: Path, name: str) -> Settings:
    settings = _read(root, name)
    names = as_list(settings.get("metadata-files")) + as_list(settings.get("metadata-file"))
    return reduce(merged, (_read(root, str(name)) for name in names), settings)


def active_profiles(settings: Settings) -> list[str]:
    """The first has the last word."""
    given = settings.get("profile")
    given = given if isinstance(given, dict) else {}
    active = os.environ.get("QUARTO_PROFILE", "").replace(",", " ").split()
    active = active or as_list(given.get("default"))
    groups = as_list(given.get("group"))
    for group in groups if all(isinstance(group, list) for group in groups) else [groups]:
        if not any(name in active for name in group):
            active = active + group[:1]
    return active


def read_settings(root: Path) -> Settings:
    """The settings of the book in a folder."""
    read_text(root / "_quarto.yml", "Nothing to render")
    settings = _with_metadata_files(root, "_quarto.yml")
    local = _with_metadata_files(root, "_quarto.yml.local")
    for name in reversed(active_profiles(merged(settings, local))):
        for suffix in ("yml", "yaml"):
            settings = merged(settings, _with_metadata_files(root, f"_quarto-{name}.{suffix}"))
    settings = merged(settings, local)
    book = settings.get("book")
    if not isinstance(book, dict) or not book.get("title") or not book.get("chapters"):
        raise SourceError("_quarto.yml needs a `book:` with a `title` and its `chapters`.")
    _refuse_other_numbering(settings)
    return settings


def format_settings(settings: Settings, name: str) -> Settings:
    """Those that are under `format`, for one of Quarto's formats."""
    formats = settings.get("format")
    own = formats.get(name) if isinstance(formats, dict) else None
    return own if isinstance(own, dict) else {}


def _refuse_other_numbering(settings: Settings) -> None:
    for given in (
        settings,
        *(format_settings(settings, name) for name in ("html", "typst", "docx")),
    ):
        crossref = given.get("crossref")
        chapters = crossref.get("chapters") if isinstance(crossref, dict) else None
        if given.get("number-sections") is False or chapters is False:
            raise SourceError(
                "_quarto.yml: without numbered chapters, Quarto gives a table one number on the "
                "web and another in print. Remove `number-sections: false` and `chapters: false`, "
                "and mark single headings `{.unnumbered}` or set `number-depth` instead."
            )


def folder_settings(root: Path, chapter: str) -> list[Settings]:
    """Each `_metadata.yml` from the project's root down to a chapter's folder."""
    folders = reversed(Path(chapter).parents)
    return [found for f in folders if (found := _read(root, (f / "_metadata.yml").as_posix()))]
