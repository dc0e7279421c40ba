"""Failures in the environments."""
import gymnasium
import pytest

import eonsim


@pytest.mark.parametrize('protection', ['restore', 'shared'])
def test_the_first_allowed_action_is_first_fit_through_cuts(protection):
    settings = {'preset': 'deeprmsa', 'paths': 2, 'failure_rate': 2e4, 'repair': 1, 'erlang': 80, 'requests': 1500,
                'protection': protection}
    env = gymnasium.make('eonsim/RMSA-v0', **settings)
    _, info = env.reset(seed=1)
    while not info:
        *_, info = env.step(env.action_masks().argmax())
    expected = eonsim.poisson(**settings, replications=1)
    assert all(info[name] == expected[name][0] for name in ('blocking', 'dropped', 'overbuild'))
    assert info['availability'] == pytest.approx(expected['availability'][0], abs=1e-3) and info['dropped'] > 0


def test_an_agent_gets_a_try_at_each_failure_and_repair():
    settings = {'network': 'nsfnet', 'dc_nodes': ['1', '6', '9'], 'paths': 2, 'iterations': 100, 't_start': 30,
                'alpha': 30, 'failures': {'start': [40], 'end': [75], 'kind': ['dc'], 'from': ['6']}}
    env = gymnasium.make('eonsim/Relocation-v0', **settings)
    seen, info = env.reset(seed=1)
    tries = []
    while not info:
        tries.append((round(100 * seen[0]) + 1, env.action_masks()[:-1].reshape(-1, 3).any(axis=0).sum()))
        seen, _, _, _, info = env.step(env.suggest('resilient'))
    assert tries == [(30, 3), (40, 2), (60, 2), (75, 3), (90, 3)]
    assert info['outage_unserved'] == eonsim.simulate(**settings, policy='resilient')['outage_unserved'][0]
