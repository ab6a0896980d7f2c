"""Running jobs on a Dask cluster, which gives the job of a lost worker to another."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from shark_calc.assessment.code_hash import code_hash
from shark_calc.errors import AnalysisError, SharkCalcError

if TYPE_CHECKING:
    from distributed import Client

CONNECT_SECONDS = 10
WORKER_SECONDS = 120


@contextmanager
def dask_workers(address: str, count: int | None = None) -> Iterator[list[Executor]]:
    """One executor for each job to run at a time: by default, for each of the cluster's threads."""
    try:
        from distributed import Client
    except ImportError:
        raise SharkCalcError(
            'A scheduler needs Dask. Install shark_calc with its "dask" extra.'
        ) from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SharkCalcError(
            f"No Dask scheduler answers at {address} ({error}). "
            "Start one with `dask scheduler`, and give the address that it prints."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except TimeoutError:
            raise SharkCalcError(
                f"The scheduler has no workers. Start some with `dask worker {address}`."
            ) from None
        yield [_DaskWorker(client)] * (count or sum(client.nthreads().values()) or 1)


class _DaskWorker(Executor):
    def __init__(self, client: "Client") -> None:
        self._client = client
        self._executor = client.get_executor(pure=False)

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        """`fn` is `workers.execute`, whose first argument names the job's function."""
        if self._client.status != "running":
            lost: Future[Any] = Future()
            lost.set_exception(AnalysisError("The scheduler was lost. Run the command again."))
            return lost
        module = args[0].partition(":")[0]
        submitted: Future[Any] = self._executor.submit(
            with_same_code, module, code_hash([module]), fn, *args, **kwargs
        )
        return submitted


def with_same_code(module: str, expected: str, fn: Callable[..., Any], *args: Any) -> Any:
    """Refuse a worker whose answer would be cached as that of other code than its own."""
    if code_hash([module]) != expected:
        raise AnalysisError(
            "Its worker has another version of shark_calc or of a numerical library. "
            "Install the same versions everywhere, and restart the workers."
        )
    return fn(*args)
