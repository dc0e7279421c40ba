"""Seeds and options that an environment's reset would otherwise take, or drop, in silence."""
import gymnasium
import numpy as np
import pytest

import eonsim
from samples import FLOWS, REQUESTS, run_python

ENVIRONMENTS = [('eonsim/RMSA-v0', REQUESTS), ('eonsim/Relocation-v0', FLOWS)]


def distinct(observations):
    return len(np.unique(observations, axis=0))


@pytest.mark.parametrize('name, settings', ENVIRONMENTS)
def test_one_seed_for_a_whole_vector_gets_a_notice(name, settings):
    assert distinct(gymnasium.make_vec(name, 3, 'sync', seed=11, **settings).reset(seed=11)[0]) == 3
    with pytest.warns(eonsim.Notice, match='seed=11 gives this environment the same traffic'):
        gymnasium.make_vec(name, 3, 'sync', seed=11, **settings).reset()


@pytest.mark.parametrize('name, settings', ENVIRONMENTS)
def test_so_it_does_in_subprocesses(name, settings):
    printed = run_python(f"""
        import os, warnings, eonsim, gymnasium
        warnings.filterwarnings('ignore', category=DeprecationWarning)
        warnings.showwarning = lambda message, *more: os.write(1, str(message).encode())
        envs = gymnasium.make_vec({name!r}, 2, 'async', {{'context': 'fork'}}, seed=11, **{settings})
        envs.reset()
        envs.close()""")
    assert printed.count('seed=11 gives the same traffic') == 2


@pytest.mark.parametrize('name, settings', ENVIRONMENTS)
def test_environments_with_seeds_of_their_own_get_none(name, settings):
    envs = [gymnasium.make(name, seed=seed, **settings) for seed in (21, 22)]
    for seed, env in zip((21, 22), envs):
        assert np.array_equal(env.reset()[0], gymnasium.make(name, **settings).reset(seed=seed)[0])


def test_the_native_vector_counts_on_from_the_seed():
    observations, _ = eonsim.RMSAVectorEnv(3, seed=31, **REQUESTS).reset()
    assert distinct(observations) == 3
    assert np.array_equal(observations, eonsim.RMSAVectorEnv(3, **REQUESTS).reset(seed=31)[0])


@pytest.mark.parametrize('name, settings', ENVIRONMENTS)
def test_unused_options_get_a_notice(name, settings):
    for env in gymnasium.make(name, **settings), gymnasium.make_vec(name, 2, **settings):
        env.reset(seed=1, options={})
        with pytest.warns(eonsim.Notice, match="does not use the options 'erlang'"):
            env.reset(options={'erlang': 600})
