"""The native vector environment for Stable-Baselines3, which must be installed."""
from typing import Any

import numpy as np
from numpy.typing import NDArray
from stable_baselines3.common.vec_env import VecEnv
from stable_baselines3.common.vec_env.base_vec_env import VecEnvIndices

from ._gym import notify_of_options
from ._rmsa import RMSAVectorEnv, Values


class RMSAVecEnv(VecEnv):  # type: ignore[misc, unused-ignore]
    """Wraps what `gymnasium.make_vec("eonsim/RMSA-v0", ...)` returns. Every step is a request."""

    def __init__(self, envs: RMSAVectorEnv) -> None:
        self.envs = envs
        super().__init__(envs.num_envs, envs.single_observation_space, envs.single_action_space)
        self._returns = np.zeros(envs.num_envs)

    def reset(self) -> Values:
        notify_of_options({name: value for options in self._options for name, value in options.items()})
        self._reset_options()
        values, _ = self.envs.reset(seed=self._seeds)
        self._reset_seeds()
        self._returns[:] = 0
        return values

    def step_async(self, actions: NDArray[Any]) -> None:
        self._actions = actions

    def step_wait(self) -> tuple[Values, Values, NDArray[np.bool_], list[dict[str, Any]]]:
        values, rewards, _, over, info = self.envs.step(self._actions)
        self._returns += rewards
        infos: list[dict[str, Any]] = [{} for _ in over]
        for k in np.flatnonzero(over):
            infos[k] = {name: column[k] for name, column in info.items() if not name.startswith('_')}
            infos[k] |= {'terminal_observation': values[k], 'TimeLimit.truncated': True,
                         'episode': {'r': self._returns[k], 'l': int(info['counted'][k])}}
        if info:
            self._returns[over] = 0
            values, _ = self.envs.reset(options={'reset_mask': over})
        return values, rewards.astype(np.float32), over, infos

    def env_method(self, method_name: str, *args: Any, indices: VecEnvIndices = None, **kwargs: Any) -> list[Any]:
        rows = getattr(self.envs, method_name)(*args, **kwargs)
        return [rows[k] for k in self._get_indices(indices)]

    def get_attr(self, attr_name: str, indices: VecEnvIndices = None) -> list[Any]:
        return [getattr(self.envs, attr_name) for _ in self._get_indices(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: VecEnvIndices = None) -> None:
        raise NotImplementedError('the environments of a native vector have no attributes of their own')

    def env_is_wrapped(self, wrapper_class: type, indices: VecEnvIndices = None) -> list[bool]:
        return [False for _ in self._get_indices(indices)]

    def close(self) -> None:
        self.envs.close()
