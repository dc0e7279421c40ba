"""What the environments share."""
import multiprocessing
import weakref
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from . import _core
from ._settings import Setup, notify


class FirstSeed:
    """The setting `seed`, which an environment's first reset takes if it is given none.

    Gymnasium's and Stable-Baselines3's own vectors make all their environments with the same settings. An environment
    cannot tell that it is in one, but it can see the signs: an equal one in this process, or being in a subprocess.
    """

    _taken: 'weakref.WeakSet[FirstSeed]' = weakref.WeakSet()

    def __init__(self, setup: Setup, flags: Mapping[str, str]) -> None:
        self._seed = int(_core.canonical(setup.model.of_requests, 'seed', flags['seed']))
        self._settings = setup.model, {flag: setup.labels.applied(text) for flag, text in flags.items()}

    def take(self) -> int:
        advice = 'to make the environments of a vector differ, leave it out and seed the vector, as in reset(seed=...)'
        if any(other is not self and other._settings == self._settings for other in self._taken):
            notify(f'seed={self._seed} gives this environment the same traffic as another one; {advice}')
        elif multiprocessing.parent_process() is not None:
            notify(f'seed={self._seed} gives the same traffic in every subprocess that has it; {advice}')
        self._taken.add(self)
        return self._seed


def notify_of_options(options: Mapping[str, Any] | None, known: Collection[str] = ()) -> None:
    if unused := [repr(name) for name in options or () if name not in known]:
        notify(f'reset() does not use the options {", ".join(unused)}; give settings when the environment is made')


def action_of(action: Any) -> int:
    if isinstance(action, np.ndarray) and action.ndim == 0:
        action = action[()]
    if isinstance(action, bool) or not isinstance(action, (int, np.integer)):
        raise TypeError(f'an action is one integer, not {action!r}')
    if abs(int(action)) >= 2**63:
        raise ValueError(f'action {action} is out of range')
    return int(action)


def drawn_seed(generator: np.random.Generator) -> int:
    return int(generator.integers(2**52))


def untimed(metrics: dict[str, float]) -> dict[str, Any]:
    """An episode's info, which a seed must repeat."""
    return {name: value for name, value in metrics.items() if name != 'seconds'}


def refuse_rendering(render_mode: str | None) -> None:
    if render_mode is not None:
        raise TypeError(f'render_mode {render_mode!r}: nothing is rendered; spectrum() gives an array to draw')
