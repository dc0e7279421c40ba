"""The interpreter may exit while a daemon thread is inside eonsim."""
import pytest

from samples import run_python

PROGRAM = """
import atexit, os, threading, time
import eonsim, numpy

class Slow:
    "Keeps the shutdown going while the other thread wants the GIL."
    def __del__(self, sleep=time.sleep):
        sleep(0.15)

def first_fit(request):
    return request.first_fit(0, request.needs(0))

def steps(env, action):
    env.reset(seed=1)
    while True:
        if env.step(action)[3] is True:
            env.reset()

def repeat(work):
    while True:
        work()

os.slow = Slow()
threading.Thread(target=lambda: {work}, daemon=True).start()
time.sleep(0.3)
print('done')
"""

WORK = [
    'eonsim.poisson(requests=1e12, threads=1)',
    'eonsim.poisson(requests=1e12, threads=2, out="kept")',
    'eonsim.simulate(iterations=1e7, policy="h/maxt", threads=2)',
    'eonsim.poisson(requests=1e12, heuristic=first_fit)',
    'eonsim.poisson(requests=1e12, heuristic=first_fit, threads=2)',
    'eonsim.poisson(requests=1e12, heuristic=lambda request: time.sleep(0.01))',
    'eonsim.poisson(heuristic=lambda request: threading.Event().wait())',
    'eonsim.simulate(iterations=1e7, paths=2, alpha=5, policy=lambda now: [now.forecast(0), now.rehearse([])][:0], '
    'forecast=lambda past, horizon: [1] * horizon, threads=2)',
    'repeat(lambda run=eonsim.PoissonRun(requests=1e12): run.place(first_fit(run.request)))',
    'repeat(lambda: eonsim.PoissonRun(heuristic=first_fit).fork())',
    'steps(eonsim.RMSAEnv(preset="deeprmsa"), 0)',
    'steps(eonsim.RMSAVectorEnv(128, preset="deeprmsa", warm_up=0), numpy.zeros(128, int))',
    'steps(eonsim.RelocationEnv(paths=2), 0)',
]


@pytest.mark.parametrize('work', WORK)
def test_the_interpreter_exits_cleanly(work):
    assert run_python(PROGRAM.format(work=work)) == 'done\n'


def test_an_atexit_function_may_still_wait_for_a_daemon_thread():
    assert run_python("""
        import atexit, threading
        atexit.register(lambda: (go.set(), thread.join()))
        import eonsim
        go = threading.Event()
        def work():
            runs = eonsim.poisson(requests=10, heuristic=lambda request: go.wait() and None, threads=2)
            print(runs['blocking'][0])
        thread = threading.Thread(target=work, daemon=True)
        thread.start()""") == '1.0\n'
