"""Needs Stable-Baselines3, which `./dev test` does not install."""
import numpy as np
import pytest

import eonsim
from samples import REQUESTS

vec_env = pytest.importorskip('stable_baselines3.common.vec_env')


def test_the_adapter_equals_the_library_s_own_vector():
    from eonsim.sb3 import RMSAVecEnv
    settings = REQUESTS | dict(requests=40)
    ours = RMSAVecEnv(eonsim.RMSAVectorEnv(3, **settings))
    theirs = vec_env.DummyVecEnv([lambda: eonsim.RMSAEnv(**settings)] * 3)
    ours.seed(5), theirs.seed(5)
    assert np.array_equal(ours.reset(), theirs.reset())
    for actions in np.random.default_rng(1).integers(6, size=(100, 3)):
        assert np.array_equal(ours.env_method('action_masks'), theirs.env_method('action_masks'))
        (*own, own_infos), (*other, other_infos) = ours.step(actions), theirs.step(actions)
        assert all(map(np.array_equal, own, other))
        for name in 'blocking', 'terminal_observation':
            assert np.array_equal(own_infos[0].get(name), other_infos[0].get(name))


def test_the_adapter_counts_on_from_the_seed_and_gives_notice_of_options():
    from eonsim.sb3 import RMSAVecEnv
    envs = RMSAVecEnv(eonsim.RMSAVectorEnv(3, seed=8, **REQUESTS))
    assert np.array_equal(envs.reset(), eonsim.RMSAVectorEnv(3, **REQUESTS).reset(seed=8)[0])
    envs.set_options([{}, {'erlang': 600}, {}])
    with pytest.warns(eonsim.Notice, match="does not use the options 'erlang'"):
        envs.reset()
    envs.reset()
