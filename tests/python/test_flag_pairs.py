"""With any two flags, grids, stepped runs and environments agree with each other, or refuse alike."""
import numpy as np
import pytest
from flag_pairs import FLOWS, REQUESTS, SMALL_FLOWS, SMALL_REQUESTS, as_arguments, draw, write_files

import eonsim

pytestmark = pytest.mark.filterwarnings('ignore::eonsim.Notice')


def keywords(flags):
    return {name.replace('-', '_'): value for name, value in flags.items()}


def study_or_refusal(study, stepped, settings):
    write_files()
    try:
        runs = study(**settings, replications=1)
    except ValueError:
        with pytest.raises(ValueError):
            stepped(**settings)
        return None
    # Only a study has a bound.
    if settings.pop('bound', False):
        loss = 'unserved' if 'unserved' in runs else 'blocking'
        assert runs[f'{loss}_bound'][0] <= runs[loss][0]
    return runs


def check_same(metrics, runs):
    np.testing.assert_equal({name: value for name, value in metrics.items() if name != 'seconds'},
                            {name: runs[name][0] for name in metrics if name != 'seconds'})


@pytest.mark.parametrize('flags', list(draw(SMALL_FLOWS, FLOWS, 80)), ids=as_arguments)
def test_in_the_papers_model(flags):
    settings = keywords(flags)
    if not (runs := study_or_refusal(eonsim.simulate, eonsim.Run, settings)):
        return
    run = eonsim.Run(**settings)
    run.step(5)
    fork = run.fork()
    assert np.array_equal(fork.spectrum(), run.spectrum())
    del run
    check_same(fork.finish(), runs)


@pytest.mark.parametrize('flags', list(draw(SMALL_REQUESTS, REQUESTS, 120)), ids=as_arguments)
def test_in_the_request_model(flags):
    settings = keywords(flags)
    if not (runs := study_or_refusal(eonsim.poisson, eonsim.PoissonRun, settings)):
        return
    run = eonsim.PoissonRun(**settings)
    run.step(20)
    fork = run.fork()
    del run
    check_same(fork.finish(), runs)

    if settings.get('heuristic', 'first-fit') != 'first-fit':
        return
    env = eonsim.RMSAEnv(**settings)
    _, info = env.reset(seed=int(runs['seed'][0]))
    while not info:
        *_, info = env.step(env.action_masks().argmax())
    for name in ('blocking', 'spectrum_use', 'dropped', 'availability'):
        if name in info:
            np.testing.assert_equal(info[name], runs[name][0], name)
