import numpy as np
import pytest

import eonsim
from samples import results

LINE = {'from': ['A', 'B'], 'to': ['B', 'C'], 'km': [100, 200]}
SMALL = dict(network=LINE, demands=1 - np.eye(3), slices=20, erlang=10, requests=200, warm_up=0)


def with_limit(limit):
    def place(request):
        channel = request.first_fit(0, request.needs(0))
        return channel if channel and channel.first < limit else None
    return place


def reusing(words, **settings):
    with pytest.warns(eonsim.Notice) as caught:
        runs = eonsim.poisson(**settings, reuse='old')
    for word in words:
        assert any(word in str(notice.message) for notice in caught)
    assert results(runs) == results(eonsim.poisson(**settings | {'out': None}))
    return runs


@pytest.mark.parametrize('out', [None, 'new'])
def test_runs_on_the_same_tables_and_arrays_are_taken(out):
    old = eonsim.poisson(**SMALL, replications=2, out='old')
    runs = reusing(['took 2 of the 3'], **SMALL, replications=3, out=out)
    assert list(runs['seconds'][:2]) == list(old['seconds'])
    reusing(['took 0 of the 2'], **SMALL | {'demands': np.triu(1 - np.eye(3))}, replications=2)


def test_runs_of_another_algorithm_under_the_same_name_are_not_taken():
    eonsim.poisson(**SMALL, heuristic=['first-fit', with_limit(20)], replications=2, out='old')
    reusing(['took 4 of the 4'], **SMALL, heuristic=['first-fit', with_limit(20)], replications=2)
    reusing(['took 2 of the 4', 'no run of place'], **SMALL, heuristic=['first-fit', with_limit(4)], replications=2)


def test_each_study_below_the_folder_has_its_own_algorithms():
    eonsim.poisson(**SMALL, heuristic=with_limit(20), replications=1, out='old')
    eonsim.poisson(**SMALL, heuristic=with_limit(4), replications=3, out='old/other')
    reusing(['took 1 of the 3', 'old/other'], **SMALL, heuristic=with_limit(20), replications=3)
    reusing(['took 3 of the 3'], **SMALL, heuristic=with_limit(4), replications=3)


def test_runs_of_an_algorithm_that_has_since_learnt_are_not_taken():
    seen = []

    def learner(request):
        seen.append(request.number)
        return request.first_fit(0, request.needs(0))

    eonsim.poisson(**SMALL, heuristic=learner, replications=1, out='old')
    reusing(['took 0 of the 1', 'seen'], **SMALL, heuristic=learner, replications=1)


def test_the_command_and_python_take_each_others_runs(command):
    command('sweep --paths 2 --iterations 50 --replications 2 --out old')
    with pytest.warns(eonsim.Notice, match='took 2 of the 3'):
        eonsim.simulate(paths=2, iterations=50, replications=3, reuse='old')


def counts(profile):
    rows = zip(profile['paths'], profile['group'], profile['item'], profile['value'])
    return [(int(paths), item, float(value)) for paths, group, item, value in rows if group != 'microseconds']


@pytest.mark.parametrize('call, name, settings', [(eonsim.simulate, 'sweep', dict(iterations=50)),
                                                  (eonsim.poisson, 'poisson', dict(requests=500, slices=20))])
def test_a_profile_is_the_commands(command, call, name, settings):
    flags = ' '.join(f'--{flag} {value}' for flag, value in settings.items())
    rows = command(f'{name} {flags} --paths 1,2 --replications 2 --profile')
    runs = call(**settings, paths=[1, 2], replications=2, profile=True)
    assert list(runs.profile) == list(rows[0])
    assert counts(runs.profile) == counts({column: [row[column] for row in rows] for column in rows[0]})
    plain = call(**settings, paths=[1, 2], replications=2)
    assert plain.profile is None and results(plain) == results(runs)
    with pytest.raises(ValueError, match='--profile'):
        call(**settings, profile=True, out='kept')
