"""Running the jobs that are not cached, each after the jobs that it needs."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from dataclasses import dataclass, field

from shark_calc.assessment.cache import Cache, digest, job_code, job_frame, job_key
from shark_calc.assessment.jobs import Job, Needs, dependency_order, substitute
from shark_calc.assessment.workers import execute
from shark_calc.errors import SharkCalcError
from shark_calc.inputs.problems import InputError, Problem
from shark_calc.inputs.project import Project

# Called with the number of jobs settled so far and the names of those now running.
Progress = Callable[[int, Sequence[Needs]], None]


@dataclass
class Outcome:
    """Cache keys of the jobs that finished, reasons for those that did not, and what was rerun.

    `refusals` are the faults in the files that jobs read for themselves.
    """

    keys: dict[Needs, str] = field(default_factory=dict)
    failures: dict[Needs, str] = field(default_factory=dict)
    computed: list[Needs] = field(default_factory=list)
    refusals: list[Problem] = field(default_factory=list)

    def refuse_bad_files(self) -> None:
        if self.refusals:
            raise InputError(self.refusals)


def run_jobs(
    project: Project,
    jobs: Mapping[Needs, Job],
    cache: Cache,
    workers: Sequence[Executor],
    progress: Progress,
) -> Outcome:
    """Each job is stored as it finishes, so an interrupted run resumes where it stopped."""
    return _Run(project, jobs, cache, workers).finish(progress)


class _Run:
    def __init__(
        self, project: Project, jobs: Mapping[Needs, Job], cache: Cache, workers: Sequence[Executor]
    ) -> None:
        self.project, self.jobs, self.cache, self.workers = project, jobs, cache, workers
        self.order = dependency_order(jobs)
        self.outcome = Outcome()
        self.identities: dict[Needs, str] = {}
        self.waiting: dict[Needs, str] = {}
        self.running: dict[Future[bytes], tuple[int, Needs, str]] = {}
        self.topics: list[set[str]] = [set() for _ in workers]

    def finish(self, progress: Progress) -> Outcome:
        self.order.prepare()
        while self.order.is_active():
            while ready := self.order.get_ready():
                for name in ready:
                    self._admit(name)
            busy = {worker for worker, _, _ in self.running.values()}
            for worker in range(len(self.workers)):
                if worker not in busy and self.waiting:
                    self._start(worker, progress)
            for future in wait(self.running, return_when=FIRST_COMPLETED).done:
                self._collect(future)
        return self.outcome

    def _admit(self, name: Needs) -> None:
        job = self.jobs[name]
        if failed := [need for need in job.needs if need in self.outcome.failures]:
            self._fail(name, f"It needs {failed[0]}, which failed.")
            return
        key = job_key(job, self.project, self.identities)
        if checksum := self.cache.checksum(key):
            self._succeed(name, key, checksum)
        else:
            self.waiting[name] = key

    def _start(self, worker: int, progress: Progress) -> None:
        name = min(self.waiting, key=lambda name: self._compile_cost(worker, self.jobs[name]))
        job, key = self.jobs[name], self.waiting.pop(name)
        self.topics[worker].add(_topic(job))
        settled = len(self.outcome.keys) + len(self.outcome.failures)
        progress(settled, [*(other for _, other, _ in self.running.values()), name])
        arguments = substitute(
            job.arguments,
            lambda table: job_frame(self.project, table),
            lambda need: self.cache.require(self.outcome.keys[need], need),
        )
        future = self.workers[worker].submit(execute, job.function, arguments, job.is_trial)
        self.running[future] = (worker, name, key)

    def _compile_cost(self, worker: int, job: Job) -> int:
        """Prefer a topic that this worker has compiled, then one that no other worker has."""
        if _topic(job) in self.topics[worker]:
            return 0
        return 1 + any(_topic(job) in topics for topics in self.topics)

    def _collect(self, future: Future[bytes]) -> None:
        _, name, key = self.running.pop(future)
        try:
            payload = future.result()
        except SharkCalcError as error:
            self._fail(name, str(error))
            if isinstance(error, InputError):
                self.outcome.refusals += error.problems
        except MemoryError:
            self._fail(name, "It ran out of memory. Ask for fewer draws, or use fewer workers.")
        except BrokenExecutor:
            self._fail(name, "Its process was killed, perhaps for memory. Run the command again.")
        else:
            self.outcome.computed.append(name)
            self._succeed(name, key, self.cache.store(key, payload))

    def _succeed(self, name: Needs, key: str, checksum: str) -> None:
        self.outcome.keys[name] = key
        # The code counts too, since later jobs call the methods of a state or a projector.
        self.identities[name] = digest(checksum + job_code(self.jobs[name]))
        self.order.done(name)

    def _fail(self, name: Needs, reason: str) -> None:
        self.outcome.failures[name] = reason
        self.order.done(name)


def _topic(job: Job) -> str:
    return job.module.rpartition(".")[0]
