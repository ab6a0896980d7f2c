"""Writing the pages of the inputs and the runs. It plans the analyses, and runs none."""

import json
import shutil
from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby
from pathlib import Path, PurePosixPath

from shark_calc.assessment.analyses import plan_jobs
from shark_calc.assessment.jobs import Needs, files_behind
from shark_calc.assessment.model_spec import find_model, is_imported, run_spec
from shark_calc.exhibits.result_words import analysis_words
from shark_calc.files import write_atomically
from shark_calc.inputs.model_runs import model_runs
from shark_calc.inputs.project import Project, open_project
from shark_calc.inputs.settings import BASE
from shark_calc.render.book import Book
from shark_calc.render.fingerprint import digest, project_fingerprint
from shark_calc.render.html.inputs.markup import Html, bullets, element, page
from shark_calc.render.html.inputs.publishing import KEY, input_files
from shark_calc.render.html.inputs.run_page import Link, run_page
from shark_calc.render.html.inputs.run_settings import run_settings, scenario_of
from shark_calc.render.html.inputs.table_page import table_page
from shark_calc.render.html.names import FileNames

FOLDER = Path("site", "inputs")
_INDEX = "index.js"
_STYLE = Path(__file__).with_name("pages.css")


def write_input_pages(book: Book, folder: Path) -> None:
    """Write them into the book's folder, unless those that are there are up to date."""
    project, target = open_project(book.root), folder / FOLDER
    sources = project_fingerprint(book.root, project), _STYLE.read_text(encoding="utf-8")
    stamp = f"// {digest(sources, book.config.get(KEY), book.title_page)}\n".encode()
    with suppress(OSError):
        if (target / _INDEX).read_bytes().startswith(stamp):
            return
    files = dict(_Pages(book, project).files())
    index = files.pop(_INDEX)
    if target.is_symlink():
        target.unlink()
    elif target.exists():
        shutil.rmtree(target)  # Or a file that is now withheld would stay.
    (target / "files").mkdir(parents=True)
    for name, content in files.items():
        (target / name).write_bytes(content)
    write_atomically(target / _INDEX, stamp + index)  # Last, since it vouches for the rest.


class _Pages:
    def __init__(self, book: Book, project: Project) -> None:
        self.book, self.project = book, project
        self.jobs = plan_jobs(project)
        self.inputs = input_files(project, book.config)
        stems, names = FileNames(), FileNames()
        self.stems = [stems.take(PurePosixPath(file.name).stem, "table") for file in self.inputs]
        self.tables = {
            spelling: Link(
                file.name if file.is_shown else f"{file.name} (withheld)", f"table-{stem}.html"
            )
            for file, stem in zip(self.inputs, self.stems, strict=True)
            for spelling in file.spellings
        }
        self.runs = {
            name: Link(self._run_words(name), f"run-{names.take(str(name), 'run')}.html")
            for name, job in self.jobs.items()
            if not job.is_trial
        }

    def files(self) -> Iterator[tuple[str, bytes]]:
        for file, stem in zip(self.inputs, self.stems, strict=True):
            parts, downloads = table_page(file, self.project.directory, stem)
            yield f"table-{stem}.html", page(self.book, file.name, parts)
            yield from downloads.items()
        for name, run in self.runs.items():
            job = self.jobs[name]
            needs = [self.runs[need] for need in dict.fromkeys(job.needs) if need in self.runs]
            body = run_page(run_settings(self.project, job), self._read(name), needs, self.tables)
            yield run.page, page(self.book, run.words, body)
        yield "index.html", page(self.book, "Inputs and runs", self._contents())
        yield _STYLE.name, _STYLE.read_bytes()
        yield _INDEX, f"window.sharkCalcInputs = {json.dumps(self._for_notes())};\n".encode()

    def _read(self, name: Needs) -> list[Link]:
        """The files that a run depends on, directly or not."""
        files = files_behind(name, self.jobs)
        return list(dict.fromkeys(self.tables[file] for file in files))

    def _model(self, name: Needs) -> Needs | None:
        """The model's run that a review, such as its status, is of."""
        return next((need for need in self.jobs[name].needs if find_model(need.analysis)), None)

    def _run_words(self, name: Needs) -> str:
        analysis = analysis_words(name.analysis)
        if model := self._model(name):
            return f"{analysis} – {self._run_words(model)}"
        if is_imported(name.analysis):
            run = model_runs(self.project)[str(name)]
            return ": ".join(dict.fromkeys([run_spec(name.analysis, run).name, run.label]))
        if scenario := scenario_of(self.project, self.jobs[name]):
            return f"{analysis}: {scenario[1].label}"
        return analysis if name.scenario == BASE else f"{analysis}: {name.scenario}"

    def _contents(self) -> Iterator[Html]:
        yield element("h2", "Input tables")
        yield bullets(table.html for table in dict.fromkeys(self.tables.values()))
        order = list(dict.fromkeys(name.analysis for name in self.runs))
        ordered = sorted(self.runs, key=lambda name: order.index(name.analysis))
        for analysis, names in groupby(ordered, lambda name: name.analysis):
            yield element("h2", analysis_words(analysis))
            yield bullets(self.runs[name].html for name in names)

    def _for_notes(self) -> dict[str, object]:
        files = {table.page: table.words for table in self.tables.values()}
        runs = {
            str(name): vars(run)
            | {"inputs": [table.page for table in self._read(name)]}
            | {"model": str(self._model(name) or "")}
            for name, run in self.runs.items()
        }
        # An author's own value names its inputs by path. Those outside the project stay unsaid.
        paths = {
            file.name: f"table-{s}.html" for file, s in zip(self.inputs, self.stems, strict=True)
        }
        return {"runs": runs, "files": files, "paths": paths}
