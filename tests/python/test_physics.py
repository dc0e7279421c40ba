"""Signal quality in Python."""
import gymnasium
import numpy as np
import pytest

import eonsim

LIVE = {'preset': 'deeprmsa', 'physics': 'live', 'launch_power': -2, 'margin': 0, 'requests': 1000, 'warm_up': 0}


def test_gsnr_takes_a_table():
    ratios = eonsim.gsnr({'freq_thz': [193, 193.075], 'baud_gbd': [32, 90], 'power_dbm': [-3, 4]}, [70, 95, 110])
    assert ratios['gsnr_db'] == pytest.approx([20.826940, 22.539875])
    assert len(eonsim.gsnr(between=(1, 2), network='nsfnet', launch_power=-6)['freq_thz']) == 80
    with pytest.raises(ValueError, match='--loss'):
        eonsim.gsnr(spans=[80], loss=-1)


def test_the_first_allowed_action_is_first_fit_and_is_always_carried():
    env = gymnasium.make('eonsim/RMSA-v0', **LIVE)
    _, info = env.reset(seed=1)
    while not info:
        action = env.action_masks().argmax()
        assert action == env.suggest()
        _, reward, _, _, info = env.step(action)
        assert (reward > 0) == (action < 5)
    expected = eonsim.poisson(**LIVE, replications=1)
    assert expected['poor_signal'][0] > 0
    assert all(info[name] == expected[name][0] for name in ('blocking', 'poor_signal', 'gsnr_db'))


def test_a_heuristic_is_asked_again_when_its_channel_is_too_noisy():
    asked = []

    def own(request):
        asked.append(request.number)
        channel = next(filter(None, (request.first_fit(k, request.needs(k)) for k in range(request.paths))), None)
        assert channel is None or 0 < request.gsnr_db(channel) < 40 and request.locate(channel.first)[:2] == (0, 0)
        return channel

    runs = eonsim.poisson(**LIVE, heuristic=['first-fit', own], replications=1)
    assert np.ptp(runs['blocking']) == 0 and len(asked) > len(set(asked)) == 1000
