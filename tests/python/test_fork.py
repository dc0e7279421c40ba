"""A child of os.fork() gives its parent's results. EONSIM_FORKS sets the number of forks, for a longer test."""
import os

import pytest

from samples import run_python

FORKS = int(os.environ.get('EONSIM_FORKS', 20))

PROGRAM = """
import os, signal, sys, threading, warnings
import eonsim, numpy
warnings.filterwarnings('ignore', category=DeprecationWarning)  # Python's own, on forking with threads

REQUESTS = dict(preset='deeprmsa', requests=50, warm_up=0, threads=2)
FLOWS = dict(network='nsfnet', dcs=3, paths=2, slices=60, iterations=24, t_start=12, alpha=6, threads=2)

def first_fit(request):
    return request.first_fit(0, request.needs(0))

def vector():
    envs = eonsim.RMSAVectorEnv(64, **REQUESTS)
    envs.reset(seed=1)
    return envs

run, envs, other_envs = eonsim.Run(**FLOWS, policy='h/maxt'), vector(), vector()

def results():
    envs.reset(seed=1)
    return [eonsim.poisson(**REQUESTS, heuristic=['first-fit', first_fit], replications=2)['spectrum_use'].tolist(),
            eonsim.simulate(**FLOWS, policy=['none', 'rb/rand'], replications=2)['bbp'].tolist(),
            envs.step(numpy.zeros(64, int))[0].tolist(), twin.finish()['bbp']]

def keep_busy():
    while not done:
        {work}

twin = run.fork()
expected = results()
twin, done = run.fork(), False
threading.Thread(target=keep_busy).start()
for _ in range({forks}):
    if os.fork() == 0:
        signal.alarm(60)
        is_right = results() == expected
        has_threads = len(os.listdir('/proc/self/task')) >= min(2, len(os.sched_getaffinity(0)))
        del envs, other_envs
        sys.exit(0 if is_right and has_threads else 1)
    print(os.wait()[1], flush=True)
done = True
"""


@pytest.mark.parametrize('work', [
    'break', 'eonsim.poisson(**REQUESTS)', 'eonsim.poisson(**REQUESTS, heuristic=lambda request: None)',
    'eonsim.simulate(**FLOWS, policy=["none", "rb/rand"])', 'eonsim.Run(**FLOWS, policy="h/maxt").finish()',
    'other_envs.step(numpy.zeros(64, int))'])
def test_a_child_works_on_all_threads_whatever_its_parent_is_doing(work):
    assert run_python(PROGRAM.format(work=work, forks=FORKS)).split() == ['0'] * FORKS


def test_a_child_is_refused_a_run_that_another_thread_was_stepping():
    assert 'in use' in run_python("""
        import os, threading, warnings, eonsim
        warnings.filterwarnings('ignore', category=DeprecationWarning)
        inside, forked = threading.Event(), threading.Event()
        run = eonsim.PoissonRun(heuristic=lambda request: inside.set() or forked.wait() and None)
        threading.Thread(target=run.step).start()
        inside.wait()
        if os.fork() == 0:
            try:
                run.step()
            except RuntimeError as error:
                print(error)
        else:
            os.wait()
            forked.set()""")
