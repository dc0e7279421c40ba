"""The request model as a Gymnasium environment, alone and as a vector."""
from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium.spaces import Box, Discrete
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from . import _core
from ._gym import FirstSeed, action_of, drawn_seed, notify_of_options, refuse_rendering, untimed
from ._settings import REQUESTS, Setup, notify, whole

Values = NDArray[np.float32]
Info = dict[str, Any]


class Game:
    """The kernel's environments, their spaces and their seeds."""

    def __init__(self, count: int, *, window: int | None = None, observation: str = 'deeprmsa',
                 holding: float = False, show_holding: bool = False, threads: int | None = None, isa: str = 'auto',
                 render_mode: str | None = None, **settings: Any) -> None:
        refuse_rendering(render_mode)
        if holding in (None, False, True):
            show_holding = show_holding or bool(holding)
        else:
            settings['holding'] = holding
        if observation not in ('deeprmsa', 'spectrum'):
            raise ValueError(f'observation: {observation!r} is not one of deeprmsa, spectrum')
        self.setup = Setup(REQUESTS, settings, threads, isa)
        with self.setup.flags() as flags:
            width = 0 if window is None else whole('window', window, 1, 4096)
            self.core = _core.Environments(self.setup.context, flags, count, width, observation == 'spectrum',
                                           bool(show_holding))
        self.first_seed = FirstSeed(self.setup, flags) if 'seed' in flags else None
        if 'replay' in flags and 'requests' in flags:
            notify('--replay: an episode is the whole file, and --requests is not used')
        self.started = [False] * count
        self.allowed = self.core.allowed()
        self.size = self.core.values()
        self.action_space: Discrete[np.int64] = Discrete(self.core.actions())
        high = np.full(self.size, max(1, self.core.slices() / 3), np.float32)
        high[0] = 1e4
        if show_holding:
            high[-1] = np.finfo(np.float32).max
        self.observation_space = Box(np.full(self.size, -2, np.float32), high)

    def reset(self, chosen: list[bool], seeds: Sequence[int | None], generator: np.random.Generator) -> Values:
        own = [None if seed is None else whole('seed', seed, 0, 2**64 - 1) for seed in seeds]
        unseeded = [k for k, started in enumerate(self.started) if own[k] is None and not started]
        first = self.first_seed.take() if unseeded and self.first_seed is not None else None
        for k in unseeded:
            own[k] = drawn_seed(generator) if first is None else whole('seed', first + k, 0, 2**64 - 1)
        values = np.empty((len(chosen), self.size), np.float32)
        with self.setup.labelled():
            self.core.reset(chosen, own, values)
        self.started = [True] * len(chosen)
        return values

    def masks(self) -> NDArray[np.bool_]:
        if not self.started[0]:
            raise RuntimeError('call reset() first')
        return self.allowed.copy()

    def suggest(self, heuristic: str) -> NDArray[np.int64]:
        actions, exact = self.core.suggest(heuristic)
        if not exact:
            notify(f'an action takes the lowest free channel of its window, and {heuristic} chose another; '
                   'with window=1 the action is its very choice')
        return actions


class RMSAEnv(gymnasium.Env[Values, np.int64]):
    """eonsim/RMSA-v0. It takes the settings of `poisson`, with one value each; `requests` is an episode's length.

    window: an action is a path and a window of so many slices, path by path. By default it is a path.
      The lowest free channel that starts there is taken. The last action rejects the request.
    observation: "deeprmsa", or "spectrum" for a 0 or 1 for each slice of each link.
    show_holding: whether the observation ends with the request's holding time.
    holding: True or 1 is the same as show_holding. Any other number is the setting, in hours.
    """

    def __init__(self, **settings: Any) -> None:
        self._game = Game(1, **settings)
        self._step = self._game.core.step_one
        self.action_space = self._game.action_space
        self.observation_space = self._game.observation_space

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Values, Info]:
        """With a seed, clears the network and plays the warm-up. Without one, keeps the network as it is."""
        notify_of_options(options)
        super().reset(seed=seed)
        return self._game.reset([True], [seed], self.np_random)[0], {}

    def step(self, action: int | np.integer[Any]) -> tuple[Values, float, bool, bool, Info]:
        """The reward is 1 if the request is carried, and else -1. An episode's last info holds its metrics."""
        values = np.empty(self._game.size, np.float32)
        carried, over = self._step(action_of(action), values)
        return values, 1.0 if carried else -1.0, False, over, self.metrics() if over else {}

    def action_masks(self) -> NDArray[np.bool_]:
        """True for each action that carries the request, and for the rejection."""
        return self._game.masks().reshape(-1)

    def suggest(self, heuristic: str = 'first-fit') -> int:
        """The action that a built-in heuristic would take now."""
        return int(self._game.suggest(heuristic)[0])

    def metrics(self) -> dict[str, float]:
        """The episode's results so far."""
        return untimed(self._game.core.metrics(0))

    def spectrum(self) -> NDArray[np.bool_]:
        """Directed links by slices: True where a slice is not free."""
        return self._game.core.spectrum(0)


class RMSAVectorEnv(VectorEnv[Values, NDArray[np.int64], NDArray[Any]]):
    """Many of `RMSAEnv`, stepped in one call on `threads` threads, which are all cores by default."""

    metadata = {'autoreset_mode': AutoresetMode.NEXT_STEP, 'render_modes': []}

    def __init__(self, num_envs: int = 1, **settings: Any) -> None:
        self.num_envs = whole('num_envs', num_envs, 1, 10**6)
        self._game = Game(self.num_envs, **settings)
        self.single_action_space = self._game.action_space
        self.single_observation_space = self._game.observation_space
        self.action_space = batch_space(self.single_action_space, num_envs)
        self.observation_space = batch_space(self.single_observation_space, num_envs)

    def reset(self, *, seed: int | Sequence[int | None] | None = None,
              options: Info | None = None) -> tuple[Values, Info]:
        """An integer gives environment i that seed + i. options["reset_mask"] says which to reset."""
        notify_of_options(options, known=['reset_mask'])
        count = self.num_envs
        if isinstance(seed, (int, np.integer)):
            super().reset(seed=int(seed))
            seed = range(seed, seed + count)
        seeds = [None] * count if seed is None else list(seed)
        chosen = np.asarray((options or {}).get('reset_mask', [True] * count))
        if len(seeds) != count or chosen.shape != (count,) or chosen.dtype != bool:
            raise ValueError(f'a list of seeds, or a reset_mask of booleans, needs {count} values')
        return self._game.reset(chosen.tolist(), seeds, self.np_random), {}

    def step(self, actions: NDArray[np.integer[Any]] | Sequence[int]
             ) -> tuple[Values, NDArray[np.float64], NDArray[np.bool_], NDArray[np.bool_], Info]:
        """The step after an episode's end starts the next: it ignores its action, and its reward is 0."""
        count = self.num_envs
        given = np.asarray(actions)
        if given.dtype.kind not in 'iu':
            raise TypeError(f'actions are integers, not {given.dtype}')
        if given.shape != (count,):
            raise ValueError(f'actions need the shape ({count},), not {given.shape}')
        values, rewards, over = np.empty((count, self._game.size), np.float32), np.empty(count), np.empty(count, bool)
        info: Info = {}
        if self._game.core.step(np.ascontiguousarray(given, np.int64), values, rewards, over):
            for k in np.flatnonzero(over).tolist():
                self._add_info(info, untimed(self._game.core.metrics(k)), k)
        return values, rewards, np.zeros(count, bool), over, info

    def action_masks(self) -> NDArray[np.bool_]:
        """A row for each environment."""
        return self._game.masks()

    def suggest(self, heuristic: str = 'first-fit') -> NDArray[np.int64]:
        """The actions that a built-in heuristic would take now."""
        return self._game.suggest(heuristic)
