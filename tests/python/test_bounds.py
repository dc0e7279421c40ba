"""Bounds and pre-emption."""
import gymnasium
import numpy as np
import pytest

import eonsim

FLOWS = {'network': 'nsfnet', 'dcs': 3, 'paths': 2, 'slices': 60, 'load': 20, 'iterations': 12}
REQUESTS = {'preset': 'ptrnet-40', 'paths': 2, 'requests': 600, 'warm_up': 300, 'replications': 2}


def flags(settings):
    return ' '.join(f'--{name.replace("_", "-")} {value}' for name, value in settings.items())


class Preemptive:
    """It has the name of a built-in allocator. A pair that has nothing takes the place of any one smaller flow."""
    preempts = True

    def __init__(self):
        self.displaced = []

    def serve(self, pair):
        if not pair.fill() and (channel := pair.search(pair.missing)):
            pair.establish(channel, pair.missing)
        elif not pair.lightpaths and (occupant := pair.occupant(pair.links(0)[0], 0)) and occupant[3] < pair.missing:
            displaced = pair.preempt((0, 0, 4))
            assert occupant in displaced
            self.displaced += [other for other, *_ in displaced]
            pair.establish((0, 0, 4), min(pair.missing, pair.capacity(0, 4)))

    def conclude(self, pairs):
        while self.displaced:
            pair = pairs.open(self.displaced.pop())
            if not pair.fill() and (channel := pair.search(pair.missing)):
                pair.establish(channel, pair.missing)


def test_bounds_are_those_of_the_command(command):
    runs = eonsim.simulate(**FLOWS, bound=[False, True], replications=1)
    [row] = command(f'simulate {flags(FLOWS)} --replications 1 --bound')
    assert np.isnan(runs['unserved_bound'][0]) and runs['unserved_bound'][1] == float(row['unserved_bound']) > 0
    summary = eonsim.poisson(**REQUESTS, bound=True, target_blocking=0.05).summary()
    [row] = command(f'poisson {flags(REQUESTS)} --bound --target-blocking 0.05')
    for name in ('blocking_bound', 'erlang_bound'):
        assert summary[name][0] == float(row[name])
    assert 'blocking_bound' not in eonsim.poisson(**REQUESTS, bound=False)


def test_an_allocator_of_ones_own_can_preempt():
    runs = eonsim.simulate(**FLOWS, allocator=['tdrsa', 'preemptive', Preemptive()], bound=True, replications=1)
    assert list(runs['allocator']) == ['tdrsa', 'preemptive', 'preemptive-2']
    assert runs['preemptions'][0] == 0 and 0 < runs['preemptions'][1] != runs['preemptions'][2] > 0
    assert all(runs['unserved'] > runs['unserved_bound'][0])
    assert eonsim.Run(**FLOWS, allocator=Preemptive()).finish()['preemptions'] == runs['preemptions'][2]


def test_an_allocator_that_does_not_say_so_keeps_its_name_and_columns():
    def preemptive(pair):
        pair.fill()

    runs = eonsim.simulate(**FLOWS, allocator=preemptive, replications=1)
    assert runs['allocator'][0] == 'preemptive' and runs['unserved'][0] == 1 and 'preemptions' not in runs
    with pytest.raises(ValueError, match="'preempts'"):
        eonsim.simulate(**FLOWS, allocator=lambda pair: pair.preempt((0, 0, 4)))


@pytest.mark.parametrize('make', [eonsim.Run, eonsim.PoissonRun, eonsim.RMSAEnv, eonsim.RelocationEnv,
                                  lambda **settings: gymnasium.make_vec('eonsim/RMSA-v0', 2, **settings)])
def test_a_run_in_steps_refuses_a_bound(make):
    with pytest.raises(ValueError, match='--bound: .* step through'):
        make(network='nsfnet', paths=1, bound=True)
