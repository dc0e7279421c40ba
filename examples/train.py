"""Trains MaskablePPO on the DeepRMSA benchmark, and compares it with two baselines on the same requests.

It needs sb3-contrib. An argument gives another number of steps to train for.
"""
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
import torch
from sb3_contrib import MaskablePPO

from eonsim import RMSAVectorEnv
from eonsim.sb3 import RMSAVecEnv

SETTINGS: dict[str, Any] = {'preset': 'deeprmsa', 'erlang': 250, 'requests': 10_000, 'threads': 1}


def report(name: str, act: Callable[[RMSAVectorEnv, Any], Any]) -> None:
    envs = RMSAVectorEnv(32, **SETTINGS)
    observations, info = envs.reset(seed=1_000_000)  # seeds that the training has not met
    while not info:
        observations, _, _, _, info = envs.step(act(envs, observations))
    blocking = 100 * info['blocking']
    print(f'{name:12} blocks {blocking.mean():.2f}%, standard error {blocking.std(ddof=1) / 32**0.5:.2f}')


def main(steps: int) -> None:
    torch.set_num_threads(1)
    model = MaskablePPO('MlpPolicy', RMSAVecEnv(RMSAVectorEnv(256, **SETTINGS)), n_steps=128, batch_size=2048,
                        n_epochs=3, learning_rate=1e-3, gamma=0.98, seed=1)
    model.learn(steps)

    dice = np.random.default_rng(1)
    # Any path that has room, all alike. If none has, path 0 blocks the request.
    report('random', lambda envs, _: (envs.action_masks()[:, :-1] * dice.random((32, 5))).argmax(axis=1))
    report('first-fit', lambda envs, _: envs.suggest('first-fit'))
    report('MaskablePPO', lambda envs, seen: model.predict(seen, action_masks=envs.action_masks(),
                                                           deterministic=True)[0])


if __name__ == '__main__':
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 6_000_000)
