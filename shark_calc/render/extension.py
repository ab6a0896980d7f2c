"""The Quarto extension that holds the house style, and each project's copy of it."""

import shutil
import sys
from pathlib import Path
from typing import Any

import yaml

from shark_calc.assessment.code_hash import PACKAGE
from shark_calc.files import write_atomically, write_if_changed
from shark_calc.render import file_states
from shark_calc.render.book import WORK, Book
from shark_calc.render.book_settings import FIRST_RELEASE_FILE, Settings, as_list
from shark_calc.render.errors import SourceError
from shark_calc.render.fingerprint import PACKED_EXTENSION

_TYPE = "shark-calc"
IN_PROJECT = Path("_extensions", _TYPE)
EXTENSION = PACKED_EXTENSION if PACKED_EXTENSION.is_dir() else PACKAGE.parent / IN_PROJECT


def extension_files() -> dict[str, bytes]:
    """Its files, by their paths in a project."""
    paths = sorted(filter(Path.is_file, EXTENSION.iterdir()))
    return {(IN_PROJECT / path.name).as_posix(): path.read_bytes() for path in paths}


def _under(house: Any, own: Any) -> Any:
    """The house's settings for a file that Quarto lays over the author's, whose values must win."""
    if isinstance(house, dict):
        own = own if isinstance(own, dict) else {}
        joined = {k: v for k, v in house.items() if k not in own or isinstance(v, dict | list)}
        return {key: _under(value, own.get(key)) for key, value in joined.items()}
    if isinstance(house, list):
        return [_under(value, None) for value in house]
    is_file = isinstance(house, str) and (EXTENSION / house).is_file()
    return (IN_PROJECT / house).as_posix() if is_file else house


def _first_release_settings(config: Settings) -> str:
    contributed = yaml.safe_load((EXTENSION / "_extension.yml").read_bytes())["contributes"]
    house = contributed["project"] | {"engines": contributed["engines"]}
    del house["project"], house["metadata-files"]
    formats = yaml.safe_load((EXTENSION / "formats.yml").read_bytes())
    return yaml.safe_dump(_under(house, config) | formats)


def install_extension(book: Book) -> bool:
    """Bring the project's copy up to date, since it works only with its own package.

    Returns whether an earlier copy was changed.
    """
    root, folder = book.root, book.root / IN_PROJECT
    is_first_release = FIRST_RELEASE_FILE in as_list(book.config.get("metadata-files"))
    project = book.config.get("project")
    if not is_first_release and not (isinstance(project, dict) and project.get("type") == _TYPE):
        raise SourceError(
            f"_quarto.yml: under `project`, write `type: {_TYPE}`. That is a Quarto book which "
            "first runs the assessment."
        )
    if not folder.resolve().is_relative_to(root):
        raise SourceError(
            f"{IN_PROJECT} is a link out of the project. Delete it, and render again."
        )
    files = extension_files()
    outdated = [
        name
        for name in files
        if file_states.content(root / name) != file_states.content(EXTENSION / Path(name).name)
    ]
    if replaces := bool(outdated) and folder.exists():
        kept = WORK / "replaced-extension"
        shutil.copytree(folder, root / kept, dirs_exist_ok=True)
        print(
            f"Updated {IN_PROJECT} to the installed shark-calc's. The old files are in {kept}. "
            "Put changes of your own in _quarto.yml, as a `theme`, `css` or `filters`.",
            file=sys.stderr,
        )
    for name in outdated:
        write_atomically(root / name, files[name])
    if is_first_release:
        write_if_changed(root / FIRST_RELEASE_FILE, _first_release_settings(book.config))
    return replaces
