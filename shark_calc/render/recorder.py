"""Runs inside a kernel, and records what a chapter's cells read (see `reads`).

Python's audit events report opened files, listed folders and started programs. It has none for
asking whether a file exists, so those functions are wrapped.
"""

import ast
import functools
import importlib
import json
import os
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib.machinery import ModuleSpec, SourceFileLoader
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

from shark_calc.example import EXAMPLE
from shark_calc.render import file_states
from shark_calc.render.callers import RESULT_READERS, Callers, is_installed, is_the_machines
from shark_calc.render.reads import UNTRACEABLE, Reads, current_state

_STARTS_PROGRAM = (
    *("subprocess.Popen", "os.system", "os.posix_spawn", "os.spawn", "os.fork", "os.forkpty"),
    "os.startfile",
)
_LOOKS = {os: ("stat", "lstat", "access"), os.path: ("exists", "isfile", "isdir")}
_OUTPUTS = ("_book/", "_freeze/", "_results/render/", "_results/cache/", ".quarto/")
_LONGEST_PATH = 260


class _Recorder:
    def __init__(self, root: Path) -> None:
        self.root = root
        # A checkout has a `chapters` package too, which must not hide the project's own.
        checkout = str(EXAMPLE.resolve())
        self.first_search_path = sorted(sys.path, key=lambda entry: entry == checkout)
        self.thread = threading.local()
        self.reset()

    def reset(self) -> None:
        self.reads: Reads = {}
        self.reported: Reads = {}
        self.made: set[Path] = set()
        """Files and temporary folders that the chapter made: not its inputs."""
        self.altered: set[Path] = set()
        self.sources: list[str | bytes] = []
        self.modules: set[str] = set()
        """The user's own that the chapter imported."""

    def guarded(self, observe: Callable[..., object]) -> Callable[..., None]:
        """`observe`, made blind to the reading that it does itself."""

        def run(*arguments: Any) -> None:
            if getattr(self.thread, "is_busy", False):
                return
            self.thread.is_busy = True
            try:
                observe(*arguments)
            except (OSError, ValueError):  # The cell's own call is about to fail, or to succeed.
                self.reads[f"{UNTRACEABLE} reads a file whose path cannot be recorded"] = ""
            finally:
                self.thread.is_busy = False

        return run

    def name(self, path: Path) -> str | None:
        """The path from the project's root, with its links kept, if it may be an input."""
        if is_installed(path) or path in self.made or not self.made.isdisjoint(path.parents):
            return None
        if path.is_relative_to(self.root):
            name = path.relative_to(self.root).as_posix()
            return None if f"{name}/".startswith(_OUTPUTS) or "__pycache__" in name else name
        return None if is_the_machines(path) else Path(os.path.relpath(path, self.root)).as_posix()

    def note(self, way: str, path: Path) -> None:
        if (name := self.name(path)) is None:
            return
        key = f"{way} {name}"
        # The folders above the project differ between clones, and resolving a path visits them.
        if way in {"exists", "link"} and path in (self.root, *self.root.parents):
            return
        if way == "exists" or key not in self.reads:  # A cell may wait for a file to appear.
            self.reads[key] = current_state(self.root, key)
        if way == "file" and self.reads[key] == file_states.SPECIAL:
            self.reads[f"{UNTRACEABLE} reads the device or pipe {name}"] = ""

    def read(self, way: str, given: Any) -> None:
        if (path := _absolute(given)) is None or is_installed(path):
            return
        callers = Callers()
        if callers.act_for_the_chapter:
            # The import system lists folders for itself. `find_spec` notes what matters of that.
            if way == "file" or not callers.include("importlib._bootstrap_external"):
                self.note(way, path)
        elif way == "file" and path.name == "assessment.yml" and callers.include(*RESULT_READERS):
            self.opened_project(path.parent)

    def opened_project(self, folder: Path) -> None:
        if folder.resolve() != self.root:
            self.note("project", folder)

    def wrote(self, given: Any, is_new: bool = False) -> None:
        if path := _absolute(given):
            self.altered |= {path, path.parent}
            if is_new:
                self.made.add(path)

    def opened(self, path: Any, _mode: Any, flags: int) -> None:
        is_new = bool(flags & (os.O_TRUNC | os.O_EXCL))
        if not (is_new or flags & os.O_WRONLY):
            self.read("file", path)
        if flags & (os.O_WRONLY | os.O_RDWR):
            self.wrote(path, is_new)

    def connected(self, database: Any) -> None:
        name = os.fsdecode(database)
        if name.startswith("file:"):
            from urllib.parse import urlsplit
            from urllib.request import url2pathname

            name = url2pathname(urlsplit(name).path)
        if name not in {"", ":memory:"}:
            for file in (name, f"{name}-wal"):
                self.read("file", file)
                self.wrote(file)

    def lost_track(self, reason: str) -> None:
        if Callers().act_for_the_chapter:
            self.reads[f"{UNTRACEABLE} {reason}"] = ""

    def could_not_draw(self, characters: str) -> None:
        self.reads[f"undrawn {characters}"] = characters

    def searched(self, module: str, folders: Sequence[str] | None, spec: ModuleSpec | None) -> None:
        """Note where else a module of the user's, or one that is missing, might have been."""
        if spec is None and not Callers().are_the_users_import:
            return
        if spec is not None:
            places = [spec.origin] if spec.has_location else spec.submodule_search_locations
            if all(is_installed(Path(str(place))) for place in places or ()):
                return
            self.modules.add(module)
            if spec.has_location:
                self.note("file", Path(str(spec.origin)).absolute())
        stem = module.rpartition(".")[2]
        for entry in sys.path if folders is None else folders:
            if entry == "" or entry not in self.first_search_path:
                for name in (f"{stem}.py", f"{stem}/__init__.py"):
                    self.note("exists", Path(entry, name).absolute())

    def loaded(self, file: str, source: bytes) -> None:
        self.note("file", Path(file).absolute())
        self.sources.append(source)

    def note_spelled_out(self, source: str | bytes) -> None:
        """Readers that are written in C raise no event, so a file that the code names counts."""
        with suppress(SyntaxError, ValueError):
            for node in ast.walk(ast.parse(source)):
                text = node.value if isinstance(node, ast.Constant) else None
                if not (isinstance(text, str) and 1 < len(text) < _LONGEST_PATH):
                    continue
                path = Path(text).absolute()
                found = file_states.kind(path)
                if found == file_states.FILE:
                    self.note("file", path)
                is_there = found != file_states.ABSENT and len(path.parts) > 1
                if Path(text).is_absolute() and is_there and self.name(path):
                    self.note("location", self.root)

    def settle(self, code: str) -> None:
        for source in (code, *self.sources):
            self.note_spelled_out(source)
        if self.altered:
            for key in list(self.reads):
                if self.root / key.partition(" ")[2] in self.altered:
                    self.reads[key] = current_state(self.root, key)
        self.sources, self.altered = [], set()


def _absolute(given: Any) -> Path | None:
    """None for a file that is given by its descriptor."""
    if not isinstance(given, str | bytes | os.PathLike):
        return None
    return Path(os.fsdecode(given)).absolute()


def _listen(recorder: _Recorder) -> None:
    def listed(folder: Any) -> None:
        recorder.read("listing", "." if folder is None else folder)

    def renamed(old: Any, new: Any, *_: Any) -> None:
        recorder.wrote(old)
        recorder.wrote(new)

    listeners: dict[str, Callable[..., object]] = {
        "open": recorder.opened,
        "sqlite3.connect": recorder.connected,
        "os.rename": renamed,
        "http.client.connect": lambda *_: recorder.lost_track("reads from the network"),
        "shark_calc.undrawn": recorder.could_not_draw,
    }
    for events, listener in {
        ("os.listdir", "os.scandir"): listed,
        ("os.mkdir", "os.remove", "os.rmdir"): lambda path, *_: recorder.wrote(path),
        ("tempfile.mkstemp", "tempfile.mkdtemp"): lambda path: recorder.wrote(path, is_new=True),
        _STARTS_PROGRAM: lambda *_: recorder.lost_track("starts another program"),
    }.items():
        listeners |= dict.fromkeys(events, listener)
    listeners = {event: recorder.guarded(listener) for event, listener in listeners.items()}

    def hook(event: str, arguments: tuple[Any, ...]) -> None:
        if event in listeners:
            listeners[event](*arguments)

    sys.addaudithook(hook)


def _precede(owner: Any, name: str, observe: Callable[[Any], None]) -> None:
    """Show `observe` the first argument of each call of a function."""
    function = getattr(owner, name)

    @functools.wraps(function)
    def observed(*arguments: Any, **keywords: Any) -> Any:
        if keywords.get("dir_fd") is None:
            observe(arguments[0] if arguments else keywords.get("path"))
        return function(*arguments, **keywords)

    setattr(owner, name, observed)
    for able in (os.supports_dir_fd, os.supports_fd, os.supports_follow_symlinks):
        if function in able:
            able.add(observed)


def _watch_calls(recorder: _Recorder) -> None:
    for owner, names in _LOOKS.items():
        for name in names:
            _precede(owner, name, recorder.guarded(functools.partial(recorder.read, "exists")))
    _precede(os, "readlink", recorder.guarded(functools.partial(recorder.read, "link")))
    started = recorder.guarded(lambda _: recorder.lost_track("starts another program"))
    _precede(BaseProcess, "start", started)


def _watch_imports(recorder: _Recorder) -> None:
    get_code = SourceFileLoader.get_code

    def from_source(loader: SourceFileLoader, module: str) -> Any:
        """Python would trust bytecode after an edit of the same length in the same second."""
        if is_installed(Path(loader.path)):
            return get_code(loader, module)
        source = loader.get_data(loader.path)
        recorder.guarded(recorder.loaded)(loader.path, source)
        return loader.source_to_code(source, loader.path)

    class Finder:
        @staticmethod
        def find_spec(module: str, folders: Any = None, target: Any = None) -> ModuleSpec | None:
            others = (f for f in sys.meta_path[sys.meta_path.index(Finder) + 1 :])
            specs = (
                f.find_spec(module, folders, target) for f in others if hasattr(f, "find_spec")
            )
            spec = next(filter(None, specs), None)
            recorder.guarded(recorder.searched)(module, folders, spec)
            return spec

    SourceFileLoader.get_code = from_source  # type: ignore[method-assign, assignment]
    sys.meta_path.insert(0, Finder)


@functools.cache
def _recorder() -> _Recorder:
    recorder = _Recorder(Path.cwd().resolve())
    for watch in (_listen, _watch_calls, _watch_imports):
        watch(recorder)
    return recorder


def start_chapter() -> None:
    """Begin an empty record, in the project's root and with Python's own search path."""
    recorder = _recorder()
    os.chdir(recorder.root)
    sys.path[:] = recorder.first_search_path
    for module in recorder.modules:  # Or this chapter would use them without a record.
        sys.modules.pop(module, None)
    importlib.invalidate_caches()
    recorder.reset()


def new_reads(code: str) -> str:
    """What has been read since the last call, as JSON. `code` is what has just run."""
    recorder = _recorder()
    recorder.guarded(recorder.settle)(code)
    before, recorder.reported = recorder.reported, dict(recorder.reads)
    return json.dumps(dict(recorder.reported.items() - before.items()))
