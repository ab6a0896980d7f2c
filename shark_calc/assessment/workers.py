"""The processes that jobs run in."""

import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from threadpoolctl import threadpool_limits

from shark_calc.assessment.jobs import call
from shark_calc.errors import AnalysisError

_MOST_DEFAULT_WORKERS = 4  # Each may hold JAX and a compiled model, about 1 GB.
_SAFE_PATH = "PYTHONSAFEPATH"


def execute(function: str, arguments: Mapping[str, Any], is_trial: bool = False) -> bytes:
    """Run a job on one thread, so that its sums do not depend on the number of cores."""
    with threadpool_limits(1):
        try:
            return pickle.dumps(call(function, arguments))
        except AnalysisError as error:
            if not is_trial:
                raise
            from shark_calc.assessment.output import Output

            return pickle.dumps(Output(warnings=[str(error)]))


def worker_count() -> int:
    written = os.environ.get("SHARK_CALC_WORKERS", "")
    default = min(os.cpu_count() or 1, _MOST_DEFAULT_WORKERS)
    return (int(written) if written.isdecimal() else 0) or default


def local_workers(count: int | None = None) -> list[Executor]:
    """One executor for each worker, so that jobs can be sent where their model is compiled."""
    count = count or worker_count()
    return [InProcess()] if count == 1 else [WorkerProcess() for _ in range(count)]


def warm_up(workers: Iterable[Executor]) -> None:
    """Start worker processes on their imports, so that this overlaps the planning."""
    for worker in workers:
        if isinstance(worker, WorkerProcess):
            worker.submit(_import_libraries)


def _import_libraries() -> None:
    for name in ("pandas", "scipy.optimize", "scipy.special"):
        import_module(name)


class InProcess(Executor):
    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        try:
            future.set_result(fn(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future


@contextmanager
def _without_current_folder_on_path() -> Iterator[None]:
    """A process started here would otherwise import, say, a `signal.py` in a project's folder."""
    before = os.environ.get(_SAFE_PATH)
    os.environ[_SAFE_PATH] = "1"
    try:
        yield
    finally:
        if before is None:
            del os.environ[_SAFE_PATH]
        else:
            os.environ[_SAFE_PATH] = before


class WorkerProcess(Executor):
    """A process that starts with its first job, and again after the system has killed it."""

    def __init__(self) -> None:
        self._pool = self._new_pool()

    @_without_current_folder_on_path()
    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        try:
            return self._pool.submit(fn, *args, **kwargs)
        except BrokenProcessPool:
            self._pool = self._new_pool()
            return self._pool.submit(fn, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._pool.shutdown(wait, cancel_futures=cancel_futures)

    @staticmethod
    @_without_current_folder_on_path()
    def _new_pool() -> ProcessPoolExecutor:
        # Forking is unsafe once JAX has started its threads.
        return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _start_worker)


def _start_worker() -> None:
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends it at once, without a traceback.
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
