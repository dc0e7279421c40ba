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


@pytest.mark.parametrize('failures', [{}, {'failure_rate': 3000, 'protection': 'restore'}])
def test_a_heuristic_may_return_the_wider_channel_that_clear_fit_gives(failures):
    wider = []

    def clear(request):
        for path in range(request.paths):
            if channel := request.clear_fit(path):
                wider.append(channel.width > request.needs(path))
                return channel
        return None

    settings = {'network': 'nsfnet', 'paths': 3, 'physics': 'live', 'rates': '100,400', 'erlang': 600, 'requests': 2000,
                'warm_up': 1000, 'launch_power': -5.4, 'replications': 1} | failures
    assert eonsim.poisson(heuristic=clear, **settings)['blocking'] == eonsim.poisson(**settings)['blocking']
    assert any(wider)


def test_a_heuristic_that_insists_on_a_noisy_channel_is_stopped():
    width_of_request = {}

    def stubborn(request):
        return request.first_fit(0, width_of_request.setdefault(request.number, request.needs(0)))

    with pytest.raises(Exception, match='illegal channel'):
        eonsim.poisson(heuristic=stubborn, network='nsfnet', physics='live', launch_power=-5.4, rates='100,400',
                       erlang=600, replications=1)
