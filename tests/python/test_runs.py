"""Stepped runs, and algorithms in Python."""
import gc
import subprocess
import sys
import traceback
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import eonsim
from samples import FLOWS, REQUESTS, first_fit, results


def test_a_stepped_run_of_flows_and_its_fork_end_like_a_whole_one():
    settings = FLOWS | dict(policy='h/rand', alpha=20)
    run = eonsim.Run(**settings)
    assert run.spectrum().shape == (len(run.network.links), 80) and not run.spectrum().any()
    run.step(50)
    fork, moved = run.fork(), run.fork()
    assert run.iteration == 50 and run.spectrum().any()
    assert results(run.finish()) == results(eonsim.simulate(**settings), 0)
    del run
    assert results(fork.finish()) == results(eonsim.simulate(**settings), 0) and fork.finished
    client = int(np.flatnonzero(moved.assignment >= 0)[0])
    dc = next(dc for dc in moved.dcs if dc != moved.assignment[client])
    with pytest.raises(ValueError, match='not a client'):
        moved.relocate(dc, dc)
    moved.relocate(client, dc)
    assert moved.assignment[client] == dc and moved.finish()['bbp'] != fork.metrics()['bbp']


@pytest.mark.parametrize('bidirectional', [False, True])
def test_requests_placed_by_hand(bidirectional):
    run = eonsim.PoissonRun(**REQUESTS, bidirectional=bidirectional)
    request = run.request
    channel, links = first_fit(request), request.links(0)
    with pytest.raises(ValueError, match='illegal channel'):
        run.place((0, 99, channel.width))
    assert request.number == 0
    fork = run.fork()
    run.place(channel)
    taken = {link ^ flip for link in links for flip in range(1 + bidirectional)}
    assert np.argwhere(run.spectrum()).tolist() == [[link, k] for link in sorted(taken) for k in range(channel.width)]
    with pytest.raises(RuntimeError, match='expired'):
        request.paths
    while not run.finished:
        run.place(first_fit(run.request))
    assert run.request is None
    assert results(run.metrics()) == results(fork.finish()) == results(
        eonsim.poisson(**REQUESTS, bidirectional=bidirectional), 0)


class Counting:
    """First-fit, which checks its own count of slices against the network's."""
    held = 0

    def place(self, request):
        links = range(request.directed_links)
        assert self.held == sum(request.slices - request.free_slices(link) for link in links)
        if channel := first_fit(request):
            self.held += channel.width * len(request.links(channel.path))
        return channel

    def departed(self, gone):
        self.held -= gone.channel.width * len(gone.routes.links(gone.channel.path))


@pytest.mark.parametrize('threads', [None, 2])
def test_heuristics_in_python_equal_the_built_in_one(threads):
    runs = eonsim.poisson(**REQUESTS, heuristic=['first-fit', first_fit, lambda r: first_fit(r), Counting()],
                          replications=2, threads=threads)
    assert runs['heuristic'][::2].tolist() == ['first-fit', 'first_fit', 'lambda', 'counting']
    assert runs['blocking'].tolist() == runs['blocking'][:2].tolist() * 4
    with pytest.raises(ValueError, match='is not one of'):
        eonsim.poisson(heuristic='counting')


def test_a_fork_gets_its_own_copy_of_a_heuristic():
    run = eonsim.PoissonRun(**REQUESTS, heuristic=Counting())
    run.step(900)
    fork = run.fork()
    expected = results(run.finish())
    del run
    gc.collect()
    assert results(fork.finish()) == expected


def tdrsa(pair):
    if pair.add_to_one():
        return
    if channel := pair.search(pair.flow):
        return pair.replace_all(channel)
    for index, (_, _, carried) in reversed(list(enumerate(pair.lightpaths))):
        if channel := pair.search(carried + pair.missing):
            return pair.replace(index, channel, pair.missing)
    if not pair.fill() and (channel := pair.search(pair.missing)):
        pair.establish(channel, pair.missing)


def test_an_allocator_in_python_equals_tdrsa():
    runs = eonsim.simulate(**FLOWS, allocator=['tdrsa', tdrsa], replications=1)
    assert runs['allocator'].tolist() == ['tdrsa', 'tdrsa-2'] and results(runs, 0) == results(runs, 1)


@pytest.mark.parametrize('threads', [1, 2])
def test_a_policy_and_a_forecaster_in_python(threads):
    forecasts = []

    def policy(now):
        client = next(node for node in range(now.nodes) if now.dc_of(node) >= 0)
        forecasts.append(now.forecast(client))
        moves = [(client, dc) for dc in now.dcs if dc != now.dc_of(client)][:1]
        assert 0 < now.rehearse(moves) < 1 and 0 < now.replay([]) < 1
        return moves

    runs = eonsim.simulate(**FLOWS, policy=policy, alpha=50, forecast=lambda past, horizon: np.full(horizon, 2.0),
                           replications=2, threads=threads)
    assert sorted(forecasts) == [42, 42, 100, 100] and runs['relocations'].tolist() == [2, 2]


def test_what_a_callback_keeps_expires():
    kept = []

    class Keeper:
        def serve(self, pair):
            kept.extend([lambda: pair.fill(), lambda routes=pair.routes(0, 1): routes.gaps(0)])

        def tidy(self, everything):
            first, second = everything.open(1), everything.open(2)
            assert second.target == 2
            with pytest.raises(RuntimeError, match='expired'):
                first.flow
            kept.extend([lambda: everything.open(3), lambda: second.lightpaths])

    eonsim.simulate(**FLOWS | dict(iterations=2, t_start=0), allocator=Keeper(), alpha=1, replications=1,
                    policy=lambda now: kept.append(lambda: now.rejected(0)))
    eonsim.poisson(requests=1, warm_up=0, heuristic=lambda request: kept.append(lambda: request.needs(0)))
    assert len(kept) > 100
    for use in kept:
        with pytest.raises(RuntimeError, match='expired'):
            use()


def test_the_interpreter_ends_cleanly_with_views_and_runs_alive():
    script = 'import eonsim; kept = []; run = eonsim.PoissonRun(heuristic=kept.append); run.step(3); kept += [run]'
    done = subprocess.run([sys.executable, '-c', script], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b'')


@pytest.mark.parametrize('threads', [1, 2])
@pytest.mark.parametrize('keyword', ['policy', 'allocator', 'forecast', 'heuristic'])
def test_an_exception_arrives_with_its_traceback(keyword, threads):
    def faulty(*arguments):
        raise KeyError('ours')

    with pytest.raises(KeyError, match='ours') as raised:
        if keyword == 'heuristic':
            eonsim.poisson(heuristic=faulty, threads=threads)
        else:
            eonsim.simulate(**FLOWS | {'policy': 'tb/rand', 'alpha': 20, keyword: faulty}, threads=threads)
    assert traceback.extract_tb(raised.tb)[-1].name == 'faulty'


def test_wrong_answers_are_refused():
    with pytest.raises(TypeError, match="Channel or None, not 'x'"):
        eonsim.poisson(heuristic=lambda request: 'x')
    with pytest.raises(ValueError, match='illegal channel'):
        eonsim.poisson(heuristic=lambda request: (0, 0, request.needs(0)))
    with pytest.raises(ValueError, match='illegal forecast'):
        eonsim.simulate(**FLOWS, policy='tb/rand', alpha=20, forecast=lambda past, horizon: past[:1])


def test_a_callback_cannot_step_its_own_run_and_a_failed_run_stays_failed():
    run = eonsim.PoissonRun(heuristic=lambda request: run.step())
    with pytest.raises(RuntimeError, match='in use'):
        run.step()
    with pytest.raises(RuntimeError, match='has failed'):
        run.metrics()


def test_threads_may_bring_algorithms_of_one_name():
    def blocking(share):
        def choose(request):
            return None if request.number % 10 < share else first_fit(request)
        return eonsim.poisson(erlang=1, requests=1000, warm_up=0, paths=1, heuristic=choose)['blocking'][0]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(blocking, range(8))) == [share / 10 for share in range(8)]
