"""The paper's problem as a Gymnasium environment."""
from typing import Any

import gymnasium
import numpy as np
from gymnasium.spaces import Box, Discrete
from numpy.typing import NDArray

from . import _core
from ._gym import FirstSeed, action_of, drawn_seed, notify_of_options, refuse_rendering, untimed
from ._settings import FLOWS, Setup, notify, whole

Values = NDArray[np.float32]


def shares(values: NDArray[Any]) -> NDArray[Any]:
    return values / max(1, values.sum())  # type: ignore[no-any-return]


class RelocationEnv(gymnasium.Env[Values, np.int64]):
    """eonsim/Relocation-v0. It takes the settings of `simulate`, with one value each. An episode is a run.

    A step is a try. Action i * len(dcs) + j moves clients[i] to dcs[j], and the last action moves nobody.
    A `policy` makes no move: it sets the default of `alpha`, which is otherwise 100, and is whom suggest() asks.
    """

    def __init__(self, *, threads: int | None = 1, isa: str = 'auto', render_mode: str | None = None,
                 **settings: Any) -> None:
        refuse_rendering(render_mode)
        self._policy = settings.get('policy') or 'none'
        if not isinstance(self._policy, str):
            raise ValueError('--policy: an environment takes a built-in one; play your own as the agent')
        self._setup = Setup(FLOWS, settings, threads, isa)
        with self._setup.flags() as flags:
            self._run = _core.FlowRun(self._setup.context, flags, True)
        if self._run.next_try() > self._run.iterations():
            raise ValueError(f'--t-start: the first try, at {self._run.next_try()}, comes after the run\'s end')
        self._first_seed = FirstSeed(self._setup, flags) if 'seed' in flags else None
        self._started = False
        self._playing = False
        nodes = len(self._run.assignment())
        self.dcs: list[int] = self._run.dcs()
        self.clients: list[int] = [node for node in range(nodes) if node not in self.dcs]
        self._reaches = self._run.reaches()[np.ix_(self.clients, self.dcs)]
        self.action_space = Discrete(self._reaches.size + 1)
        self.observation_space = Box(0, 1, (1 + 2 * nodes + self._reaches.size,), np.float32)

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Values, dict[str, Any]]:
        """Starts a run with this seed, or with a new one, and plays it up to the first try."""
        notify_of_options(options)
        super().reset(seed=seed)
        if seed is None and not self._started and self._first_seed is not None:
            seed = self._first_seed.take()
        self._run.restart(drawn_seed(self.np_random) if seed is None else whole('seed', seed, 0, 2**64 - 1))
        self._started = True
        return self._play(0), {}

    def step(self, action: int | np.integer[Any]) -> tuple[Values, float, bool, bool, dict[str, Any]]:
        """The reward is minus the blocking, summed until the next try and divided by alpha."""
        chosen, allowed = action_of(action), self.action_masks()
        if not 0 <= chosen < len(allowed):
            raise ValueError(f'action {chosen} is not from 0 to {len(allowed) - 1}')
        if not self._playing:
            raise RuntimeError('the episode is over, or has not started; call reset()')
        if chosen < len(allowed) - 1 and allowed[chosen]:
            self._run.relocate(self.clients[chosen // len(self.dcs)], self.dcs[chosen % len(self.dcs)])
        before = self._blocking()
        values = self._play(1)
        reward = (before - self._blocking()) / self._run.alpha()
        return values, reward, False, not self._playing, {} if self._playing else self.metrics()

    def action_masks(self) -> NDArray[np.bool_]:
        """True for each move to another working data centre that the client can reach, and for making none."""
        return np.append(self._reaches & ~self._assigned() & np.isin(self.dcs, self._run.working_dcs()), True)

    def suggest(self, policy: str | None = None) -> int:
        """The action that a built-in policy would take now."""
        moves = self._run.ask(policy or self._policy)
        if len(moves) > 1:
            notify(f'{policy or self._policy} would make several moves, and an action is the first of them')
        if not moves:
            return self._reaches.size
        return self.clients.index(moves[0][0]) * len(self.dcs) + self.dcs.index(moves[0][1])

    def metrics(self) -> dict[str, float]:
        """The run's results so far."""
        return untimed(self._run.metrics())

    def spectrum(self) -> NDArray[np.bool_]:
        """Directed links by slices: True where a slice is not free."""
        return self._run.spectrum()

    def _assigned(self) -> NDArray[np.bool_]:
        return np.asarray(np.equal.outer(self._run.assignment()[self.clients], self.dcs))

    def _blocking(self) -> float:
        return self._run.metrics()['bbp'] * self._run.iteration()

    def _play(self, at_least: int) -> Values:
        """Up to the next try, which a failure or repair may bring forward."""
        run, self._playing = self._run, False
        rejected = run.rejected()
        run.step(at_least)
        while (left := min(run.next_try() - 1, run.iterations()) - run.iteration()) > 0:
            run.step(left)
        self._playing = run.iteration() < run.iterations()
        return np.concatenate([[run.iteration() / run.iterations()], shares(run.rejected() - rejected),
                               shares(run.service()), self._assigned().ravel()], dtype=np.float32)
