"""The fit in a file that R saved. Only the parts that are asked for are converted."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from rdata.parser import CharFlags, RObject, RObjectType

from shark_calc.arrays import FloatArray
from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.programs.r_parser import NotRDataError, parse
from shark_calc.inputs.programs.run_files import PROGRAMS, RunFiles

_FITTERS = {"jabba": "fit_jabba()", "spict": "fit.spict()"}
# Each kind of object is known by parts that all of its versions have.
_FITS = {"jabba": {"timeseries", "pars", "settings"}, "spict": {"inp", "opt", "pl"}}
_INPUTS = {"jabba": {"jagsdata", "settings"}, "spict": {"obsC", "timeC"}}
_OLD_HINDCAST = {"peels", "timeseries"}
_NUMBERS = (RObjectType.REAL, RObjectType.INT, RObjectType.LGL)
_ZSTD = b"\x28\xb5\x2f\xfd"
_NAMES_SHOWN = 4


@dataclass(frozen=True, eq=False, repr=False)
class RValue:
    """An R object. `path` is how R would reach it within the fit, for messages."""

    parsed: RObject
    file: str
    path: str = ""

    def __contains__(self, name: str) -> bool:
        return name in self.parts

    def __getitem__(self, name: str) -> "RValue":
        if name not in self.parts:
            raise self._damaged(f"the fit has no `{self._path_of(name)}`.")
        return self.parts[name]

    @cached_property
    def items(self) -> list["RValue"]:
        """Those of a list, and none for anything else."""
        if self.parsed.info.type is not RObjectType.VEC:
            return []
        names = self.names or [""] * len(self.parsed.value)
        return [
            RValue(item, self.file, self._path_of(name))
            for name, item in zip(names, self.parsed.value, strict=False)
        ]

    @cached_property
    def parts(self) -> dict[str, "RValue"]:
        """The named items of a list, less those that are NULL. As in R, the first of a name."""
        found: dict[str, RValue] = {}
        if self.items:
            for name, item in zip(self.names, self.items, strict=False):
                if item.parsed.value is not None:
                    found.setdefault(name, item)
        return found

    @cached_property
    def names(self) -> list[str]:
        names = self.attribute("names")
        return [] if names is None else names.texts()

    @property
    def is_numeric(self) -> bool:
        return self.parsed.info.type in _NUMBERS

    def attribute(self, name: str) -> "RValue | None":
        value = dict(_pairs(self.parsed.attributes)).get(name)
        return None if value is None else RValue(value, self.file, self.path)

    def axis_names(self, axis: int) -> list[str]:
        """An array's `dimnames` along one axis, if it has any."""
        axes = self.attribute("dimnames")
        return [] if axes is None else axes.items[axis].texts()

    def numbers(self) -> FloatArray:
        """In the shape that it has in R, with NaN for NA."""
        if not self.is_numeric:
            raise self._damaged(f"`{self.path}` does not hold numbers.")
        with np.errstate(invalid="ignore"):  # R's NA is a NaN that signals when it is first used.
            values = np.ma.filled(self.parsed.value.astype(float), np.nan) + 0.0
        shape = self.attribute("dim")
        return values if shape is None else values.reshape(shape.parsed.value, order="F")

    def texts(self) -> list[str]:
        """Of strings, a factor or numbers, with "" for NA."""
        if self.parsed.info.type is RObjectType.STR:
            distinct = {id(string): string for string in self.parsed.value}
            decoded = {key: _decoded(string) for key, string in distinct.items()}
            return [decoded[id(string)] for string in self.parsed.value]
        if not self.is_numeric:
            return []
        if (levels := self.attribute("levels")) is not None:
            words = ["", *levels.texts()]
            return [words[code] for code in np.nan_to_num(self.numbers()).astype(int)]
        return ["" if np.isnan(x) else f"{x:.15g}" for x in self.numbers().ravel()]

    def number(self, name: str, default: Any = None) -> Any:
        """The first number of a part, if the list has such a part."""
        part = self.parts.get(name)
        if part is None or not part.is_numeric or not len(part.parsed.value):
            return default
        return float(part.numbers().flat[0])

    def text(self, name: str, default: str = "") -> str:
        """The first string of a part, if the list has such a part."""
        return next(iter(self[name].texts()), default) if name in self else default

    def _path_of(self, name: str) -> str:
        return f"{self.path}${name}" if self.path else name

    def _damaged(self, message: str) -> InputError:
        remedy = "Save the whole fit, as the program returned it."
        return InputError([Problem(self.file, message, remedy)])


@contextmanager
def saved_fit(files: RunFiles) -> Iterator[RValue]:
    """The file's one fit. Parts that turn out not to match each other become an `InputError`."""
    fit = _only_fit(_objects(files), files)
    try:
        with np.errstate(all="ignore"):  # A failed fit is full of NaN, and the schemas judge it.
            yield fit
    except (ValueError, LookupError) as error:
        message = f"its parts are not laid out as those of a {PROGRAMS[files.program]} fit are."
        remedy = f"Save the fit unchanged, as {_FITTERS[files.program]} returned it."
        raise InputError([Problem(files.main, message, remedy)]) from error


def _objects(files: RunFiles) -> dict[str, RValue]:
    """By name. The one object of an .rds file has none."""
    content, file = files.read(), files.main
    try:
        parsed, is_workspace = parse(content)
    except NotRDataError:
        if content.startswith(_ZSTD):
            message = "it is compressed with zstd, which cannot be read."
        else:
            message = "it is not a file that R saved." if content else "it is empty."
        raise InputError([Problem(file, message, _how_to_save(files.program))]) from None
    except Exception as error:  # The parser and the decompressors fail in a dozen ways.
        message = "it is cut short or damaged, or holds a kind of R object that cannot be read."
        remedy = f"Copy the file again. {_how_to_save(files.program, 'If that fails, in R,')}"
        raise InputError([Problem(file, message, remedy)]) from error
    named = _pairs(parsed) if is_workspace else [("", parsed)]
    return {name: RValue(value, file) for name, value in named}


def _only_fit(objects: dict[str, RValue], files: RunFiles) -> RValue:
    program, title = files.program, PROGRAMS[files.program]
    fits = [name for name, value in objects.items() if _is_fit(value, program)]
    if len(fits) == 1:
        return objects[fits[0]]
    other = next(name for name in _FITS if name != program)
    remedy = _how_to_save(program)
    if fits:
        message = f"it holds {len(fits)} {title} fits ({_listed(fits)}), and a run is one fit."
    elif any(_is_fit(value, other) for value in objects.values()):
        message = f"it holds a {PROGRAMS[other]} fit, not a {title} fit."
        remedy = f"Import it as a {PROGRAMS[other]} run, as `--{other}` does."
    elif any(_is_list_of_fits(value, program) for value in objects.values()):
        message = f"it holds a list of {title} runs, such as a hindcast, and a run is one fit."
    elif any(_INPUTS[program] <= value.parts.keys() for value in objects.values()):
        message = f"it holds the input of a {title} model, which has not been fitted."
    else:
        found = f", only {_listed([*objects])}" if any(objects) else ""
        message = f"it holds no {title} fit{found}."
    raise InputError([Problem(files.main, message, remedy)])


def _is_fit(value: RValue, program: str) -> bool:
    return _FITS[program] <= value.parts.keys()


def _is_list_of_fits(value: RValue, program: str) -> bool:
    is_old_hindcast = program == "jabba" and value.parts.keys() >= _OLD_HINDCAST
    return is_old_hindcast or any(_is_fit(item, program) for item in value.items)


def _how_to_save(program: str, opening: str = "In R,") -> str:
    return f'{opening} save one result of {_FITTERS[program]} alone: saveRDS(fit, "fit.rds").'


def _listed(names: list[str]) -> str:
    rest = len(names) - _NAMES_SHOWN
    shown = ", ".join(f"`{name}`" for name in names[:_NAMES_SHOWN])
    return f"{shown} and {rest} more" if rest > 0 else shown


def _pairs(cell: RObject | None) -> Iterator[tuple[str, RObject]]:
    while cell is not None and cell.info.type is RObjectType.LIST:
        if cell.tag is not None:
            symbol = cell.tag.referenced_object or cell.tag
            yield _decoded(symbol.value), cell.value[0]
        cell = cell.value[1]


def _decoded(string: RObject) -> str:
    content: bytes = string.value or b""
    if not string.info.gp & CharFlags.LATIN1:
        try:
            return content.decode()
        except UnicodeDecodeError:  # R on Windows wrote unmarked strings in its code page.
            pass
    return content.decode("cp1252", errors="replace")
