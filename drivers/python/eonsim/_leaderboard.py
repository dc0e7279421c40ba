"""The field's published benchmark."""
import os
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._settings import REQUESTS, Setup, text_of
from ._studies import Folder

Columns = dict[str, NDArray[Any]]


class Leaderboard(NamedTuple):
    """Two tables, which pandas.DataFrame accepts, and a sentence on the seeds and candidate paths."""

    curves: Columns
    ranking: Columns
    basis: str


def columns_of(table: dict[str, list[Any]]) -> Columns:
    return {name: np.array(cells) for name, cells in table.items()}


def leaderboard(*, heuristic: Any = None, problems: str | Sequence[str] | None = None, quick: bool = False,
                candidates: Folder | None = None, replications: int | None = None, seed: int | None = None,
                out: Folder | None = None, threads: int | None = None, isa: str = 'auto') -> Leaderboard:
    """Runs the published benchmark, as `eonsim leaderboard` does.

    heuristic: those that enter, by name or written in Python.
    problems: some of the eleven, such as "maskrsa/jpn48".
    candidates: the folder of the published paths; without it, eonsim's own are used.
    out: a folder for the runs, which resume from it, and for report.html.
    """
    folder = os.fspath(out) if out else None
    setup = Setup(REQUESTS, {'heuristic': heuristic}, threads, isa, folder, grid=True)
    options = {'problems': problems if problems is None or isinstance(problems, str) else ','.join(problems),
               'quick': bool(quick), 'candidates': candidates and os.fspath(candidates),
               'replications': replications, 'seed': seed, 'out': folder}
    with setup.flags() as flags:
        flags |= {name: text_of(value) for name, value in options.items() if value is not None}
        curves, ranking, basis = _core.leaderboard(setup.context, flags, f'eonsim.leaderboard, with {flags}')
    return Leaderboard(columns_of(curves), columns_of(ranking), basis)
