"""Runs to step through."""
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._settings import FLOWS, REQUESTS, Setup, whole

Core = TypeVar('Core', _core.FlowRun, _core.RequestsRun)
Self = TypeVar('Self', bound='Stepped[Any]')


class Network(NamedTuple):
    """The nodes' names by number, and each directed link's source, target and km. Link k ^ 1 is link k reversed."""
    nodes: list[str]
    links: list[tuple[int, int, float]]


class Stepped(Generic[Core]):
    _core: Core
    _setup: Setup

    def fork(self: Self) -> Self:
        """An independent copy, which meets the same traffic and may go on on another thread."""
        other = object.__new__(type(self))
        other._setup = self._setup
        other._core = self._core.fork()
        return other

    def __copy__(self: Self) -> Self:
        return self.fork()

    def __deepcopy__(self: Self, memo: object) -> Self:
        return self.fork()

    def metrics(self) -> dict[str, float]:
        """The results so far."""
        return self._core.metrics()

    def spectrum(self) -> NDArray[np.bool_]:
        """Directed links by slices: True where a slice is not free."""
        return self._core.spectrum()

    @property
    def network(self) -> Network:
        """What the numbers of nodes and links stand for."""
        return Network(*self._core.layout())


class Run(Stepped[_core.FlowRun]):
    """One run of the paper's model. It takes the settings of `simulate`, with one value each."""

    def __init__(self, *, threads: int | None = None, isa: str = 'auto', **settings: Any) -> None:
        self._setup = Setup(FLOWS, settings, threads, isa)
        with self._setup.flags() as flags:
            self._core = _core.FlowRun(self._setup.context, flags, False)

    def step(self, iterations: int = 1) -> None:
        """Plays so many iterations, or all that are left."""
        self._core.step(whole('iterations', iterations, 0, 2**31 - 1))

    def finish(self) -> dict[str, float]:
        """Plays all iterations that are left, and returns the metrics."""
        self.step(2**31 - 1)
        return self.metrics()

    def relocate(self, client: int, dc: int) -> None:
        """Moves a client from the next iteration on. An illegal move raises ValueError and changes nothing."""
        self._core.relocate(client, dc)

    @property
    def iteration(self) -> int:
        """The last one done."""
        return self._core.iteration()

    @property
    def finished(self) -> bool:
        """Whether the last iteration is done."""
        return self._core.iteration() == self._core.iterations()

    @property
    def dcs(self) -> list[int]:
        """The nodes that host a data centre."""
        return self._core.dcs()

    @property
    def assignment(self) -> NDArray[np.int64]:
        """Each node's data centre; -1 for a data centre, and for a node that reaches none."""
        return self._core.assignment()


class PoissonRun(Stepped[_core.RequestsRun]):
    """One run of the request model. It takes the settings of `poisson`, with one value each."""

    def __init__(self, *, isa: str = 'auto', **settings: Any) -> None:
        self._setup = Setup(REQUESTS, settings, None, isa)
        with self._setup.flags() as flags:
            self._core = _core.RequestsRun(self._setup.context, flags)

    @property
    def request(self) -> _core.Request | None:
        """The one to decide, or None at the run's end. It expires when the run moves on."""
        return self._core.next()

    def place(self, channel: tuple[int, int, int] | None) -> None:
        """Carries the request on this channel; None blocks it. An illegal one raises ValueError and changes nothing."""
        self._core.decide(channel)  # type: ignore[arg-type]

    def reject(self) -> None:
        """Blocks the request."""
        self._core.decide(None)

    def step(self, requests: int = 1) -> None:
        """Lets the heuristic decide so many requests, or all that are left."""
        with self._setup.labelled():
            self._core.step(whole('requests', requests, 0, 2**63 - 1))

    def finish(self) -> dict[str, float]:
        """Lets the heuristic decide all requests that are left, and returns the metrics."""
        self.step(2**63 - 1)
        return self.metrics()

    @property
    def finished(self) -> bool:
        """Whether the last request is decided."""
        return self._core.finished()
