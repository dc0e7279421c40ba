"""Grids of runs."""
import json
import os
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from . import _core
from ._results import Runs, baseline_text
from ._settings import FLOWS, REQUESTS, Model, Setup, text_of

Folder = str | os.PathLike[str]


def flow_command(out: str | None) -> str:
    """The command whose folder this is, if it is one that makes such grids."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        if out and json.loads(Path(out, 'manifest.json').read_bytes())['command'] == 'simulate':
            return 'simulate'
    return 'sweep'


def study(model: Model, settings: Mapping[str, Any], threads: int | None, isa: str, out: Folder | None,
          reuse: Folder | None, profile: bool, baseline: str | Mapping[str, Any] | None, **options: Any) -> Runs:
    folder = os.fspath(out) if out else None
    source = os.fspath(reuse) if reuse else None
    options |= {'out': folder, 'reuse': source, 'profile': profile or None,
                'baseline': None if baseline is None else baseline_text(baseline)}
    texts = {name.replace('_', '-'): text_of(value) for name, value in options.items() if value is not None}
    with ExitStack() as stack:
        # A stored run knows its tables and arrays as the files that they became, so ours must become files too.
        home = stack.enter_context(TemporaryDirectory()) if source and not folder else folder
        setup = Setup(model, settings, threads, isa, home, grid=True)
        flags = stack.enter_context(setup.flags())
        lone = 'replay' in flags or any(mark in flags.get('seed', '') for mark in ',:')
        texts.setdefault('replications', '1' if lone else '5')
        not_reused = setup.not_reusable(source) if source else []
        if model.of_requests:
            return Runs(setup, _core.study_requests(setup.context, flags, texts, 'poisson', not_reused))
        return Runs(setup, _core.study_flows(setup.context, flags, texts, flow_command(folder), not_reused))


def simulate(*, replications: int | None = None, baseline: str | Mapping[str, Any] | None = None,
             out: Folder | None = None, reuse: Folder | None = None, profile: bool = False,
             threads: int | None = None, isa: str = 'auto', **settings: Any) -> Runs:
    """Runs the paper's model, as `eonsim sweep` does. A list of values makes a grid.

    replications: runs of each setting, on consecutive seeds; 5, or 1 for a list of seeds.
    baseline: a setting to compare all rows with, such as "policy=none". It is run too if the grid lacks it.
    out: a folder to store the runs in, and to resume from.
    reuse: another folder, whose runs are taken wherever their settings, inputs and algorithms are the same.
    profile: whether to record where the work went, in `runs.profile`. The runs are then made one at a time.
    threads: all cores, or 1 with an algorithm in Python. Neither this nor `isa` changes a result.
    """
    return study(FLOWS, settings, threads, isa, out, reuse, profile, baseline, replications=replications)


def poisson(*, replications: int | None = None, baseline: str | Mapping[str, Any] | None = None,
            precision: float | None = None, max_requests: float | None = None, target_blocking: float | None = None,
            out: Folder | None = None, reuse: Folder | None = None, profile: bool = False,
            threads: int | None = None, isa: str = 'auto', **settings: Any) -> Runs:
    """Runs the request model, as `eonsim poisson` does. A list of values makes a grid.

    precision: add replications until the interval is this share of the mean, or a load has had `max_requests`.
    target_blocking: find the load that blocks this share, starting from `erlang`.
    The other arguments are those of `simulate`.
    """
    return study(REQUESTS, settings, threads, isa, out, reuse, profile, baseline, replications=replications,
                 precision=precision, max_requests=max_requests, target_blocking=target_blocking)


simulate.__doc__ = f'{simulate.__doc__}{FLOWS.manual()}'
poisson.__doc__ = f'{poisson.__doc__}{REQUESTS.manual()}'
