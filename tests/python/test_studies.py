import copy
import os
import pickle
import pty
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import networkx
import numpy as np
import pandas
import pytest

import eonsim
from samples import FLOWS, REQUESTS, flags, results


def floats(rows, name):
    return [float(row[name] or 'nan') for row in rows]


def test_flows_equal_the_commands(command):
    runs = eonsim.simulate(**FLOWS, policy=['none', 'h/rand'], alpha=20, load=np.array([30, 55.5]), replications=2)
    rows = command(f'sweep {flags(FLOWS)} --policy none,h/rand --alpha 20 --load 30,55.5 --replications 2')
    rows.sort(key=lambda row: (float(row['load']), row['policy'] != 'none', row['seed']))
    assert runs['policy'].tolist() == [row['policy'] for row in rows]
    for name in ['load', 'seed', 'bbp', 'unserved', 'relocations']:
        assert runs[name].tolist() == floats(rows, name)
    assert runs['relocations'].max() > 0


@pytest.mark.parametrize('more', [dict(baseline='heuristic=last-fit'), dict(precision=0.1), dict(target_blocking=0.03),
                                  dict(target_blocking=0.03, precision=0.15)])
def test_summaries_of_requests_equal_the_commands(command, more):
    summary = eonsim.poisson(**REQUESTS, heuristic=['first-fit', 'best-fit'], **more).summary()
    rows = command(f'poisson {flags(REQUESTS | more)} --heuristic first-fit,best-fit')
    names = {'erlang', 'erlang_ci', 'blocking', 'blocking_ci', 'replications', 'spectrum_use', 'gain', 'gain_ci'}
    assert names & set(summary) == names & set(rows[0])
    for name in names & set(summary):
        assert summary[name].tolist() == floats(rows, name), name


def test_a_baseline_may_be_chosen_afterwards(command):
    runs = eonsim.simulate(**FLOWS, policy=['none', 'rb/minr'], alpha=20)
    rows = command(f'sweep {flags(FLOWS)} --policy none,rb/minr --alpha 20 --baseline policy=none')
    assert runs.summary({'policy': 'None'})['gain_ci'].tolist() == floats(rows, 'gain_ci')
    with pytest.raises(ValueError, match='policy=static'):
        runs.summary('policy=static')


def test_columns_suit_pandas_and_pickle():
    runs = eonsim.poisson(**REQUESTS, seed=range(4, 7), bidirectional=[False, True], rates=[[25, 50], [100]])
    frame = pandas.DataFrame(runs)
    assert frame.seed.tolist() == [4, 5, 6] * 4
    assert frame.bidirectional.tolist() == [False] * 6 + [True] * 6
    assert set(frame.rates) == {'25,50', '100'}
    for twin in pickle.loads(pickle.dumps(runs)), copy.deepcopy(runs):
        assert twin.summary()['blocking'].tolist() == runs.summary()['blocking'].tolist()


@pytest.mark.parametrize('bad', [dict(slices=0), dict(policy='best'), dict(network='nowhere'), dict(isa='mmx'),
                                 dict(replications=0), dict(paths=2.5), dict(dc_nodes='X'), dict(threads=0)])
def test_bad_settings_get_the_commands_message(command, bad):
    with pytest.raises(ValueError) as raised:
        eonsim.simulate(**bad)
    assert str(raised.value) == command(f'sweep {flags(bad)}', 2)


@pytest.mark.parametrize('bad, words', [
    (dict(erlangs=3), 'did you mean erlang'), (dict(erlang=[]), 'empty'), (dict(heuristic=3), 'no function'),
    (dict(demands=np.ones((3, 4))), 'shape'), (dict(demands=np.ones((3, 3))), '14 nodes'),
    (dict(demands=np.ones((196, 196))), '14 nodes'), (dict(demands=np.zeros((14, 14))), '<array 1 of demands>'),
    (dict(demands=-np.ones((14, 14))), 'negative'), (dict(routes=7), 'no path'),
    (dict(target_blocking=0.1, baseline='paths=1'), 'cannot be combined')])
def test_bad_values_of_python_are_refused(bad, words):
    with pytest.raises(ValueError, match=words):
        eonsim.poisson(**REQUESTS | bad)


def test_every_setting_is_in_the_docstring(command):
    for name in set(command(f'sweep {flags(FLOWS)} --replications 1')[0]) - set(eonsim.Run(**FLOWS).metrics()):
        assert f' {name} (' in eonsim.simulate.__doc__


def test_python_and_the_command_resume_each_others_folders(command):
    made = eonsim.poisson(**REQUESTS, out=Path('ours'))
    assert floats(command(f'poisson {flags(REQUESTS)} --out ours'), 'seconds') == [sum(made['seconds'])]
    for name in 'simulate', 'sweep':
        rows = command(f'{name} {flags(FLOWS)} --out {name}')
        assert eonsim.simulate(**FLOWS, out=name)['seconds'].tolist() == floats(rows, 'seconds')
    with pytest.raises(ValueError, match='other settings'):
        eonsim.simulate(**FLOWS, load=3, out='sweep')


def ring(kind=networkx.Graph):
    graph = kind(name='ring')
    graph.add_edges_from([('a, b', 7, {'km': np.float32(100)}), (7, (1, 2), {'km': 900}),
                          ((1, 2), 'a, b', {'km': 50.5})])
    return graph


def test_graphs_tables_and_arrays_equal_their_files():
    Path('a,b.csv').write_text('from,to,km\nA,B,100\nB,C,900\nA,C,50.5\n')
    matrix = networkx.to_numpy_array(ring(), weight='km')
    networks = [Path('a,b.csv'), ring(), ring(networkx.MultiGraph), matrix, pandas.read_csv('a,b.csv'),
                pandas.DataFrame(matrix, index=list('ABC'), columns=list('ABC'))]
    with pytest.warns(eonsim.Notice, match='<table . of network>: links listed once for each direction'):
        runs = eonsim.poisson(network=networks, slices=30, erlang=40, requests=2000, replications=1)
    assert runs['network'][:2].tolist() == ['a,b.csv', '<graph ring>']
    assert len(runs['blocking']) > 4 and len(set(runs['blocking'])) == 1 and runs['blocking'][0] > 0
    assert eonsim.PoissonRun(network=ring()).network.nodes == ['a, b', '7', '(1, 2)']


def test_traffic_and_demands_come_from_arrays():
    traffic = np.random.default_rng(1).integers(0, 900, (6, 3, 3)) * (1 - np.eye(3))
    table = pandas.DataFrame([(t, 'ABC'[i], 'ABC'[j], traffic[t, i, j]) for t, i, j in np.argwhere(traffic)],
                             columns=['time', 'from', 'to', 'gbps'])
    table.to_csv('traffic.csv', index=False)
    network = {'from': ['A', 'B'], 'to': ['B', 'C'], 'km': [100, 200]}
    runs = [results(eonsim.simulate(network=network, dcs=1, slices=20, traffic=given, replications=1))
            for given in ('traffic.csv', traffic, traffic.tolist(), table.set_index('time'))]
    assert runs == [runs[0]] * 4 and runs[0]['unserved'][0] > 0
    run = eonsim.PoissonRun(network=network, demands=[[0, 0, 1e-9], [0, 0, 0], [0, 0, 0]])
    assert (run.request.source, run.request.target) == (0, 2)


def test_a_stored_study_keeps_its_graph_and_notices_a_change():
    settings = dict(requests=100, out='runs')
    first = eonsim.poisson(network=ring(), **settings)
    assert eonsim.poisson(network=ring(), **settings)['seconds'].tolist() == first['seconds'].tolist()
    other = ring()
    other.add_edge(7, 8, km=1)
    with pytest.raises(ValueError, match='other settings'):
        eonsim.poisson(network=other, **settings)


def test_notices_are_warnings_at_the_callers_line():
    graph = ring()
    graph.edges[7, (1, 2)]['cost'] = 5
    with pytest.warns(eonsim.Notice, match="<graph ring>.*'cost'") as caught:
        eonsim.poisson(network=graph, requests=10)
    assert caught[0].filename == __file__


def test_other_threads_go_on_during_a_study():
    seen = []
    worker = threading.Thread(target=eonsim.poisson, kwargs=dict(replications=60, threads=1, out='runs'))
    worker.start()
    while worker.is_alive():
        seen.append(Path('runs/runs.csv').read_text().count('\n') if Path('runs/runs.csv').exists() else 0)
    assert any(1 < lines < 61 for lines in seen)


@pytest.mark.parametrize('call', ['poisson(requests=1e12)', 'poisson(requests=1e12, threads=1)',
                                  'simulate(iterations=1e8, replications=2)'])
def test_progress_shows_in_a_terminal_and_ctrl_c_stops(call):
    ours, theirs = pty.openpty()
    script = f'import eonsim\ntry: eonsim.{call}\n'
    script += 'except KeyboardInterrupt: print(len(eonsim.poisson(requests=9)["seed"]))'
    with subprocess.Popen([sys.executable, '-c', script], stderr=theirs, stdout=subprocess.PIPE) as process:
        os.close(theirs)
        try:
            shown = b''
            while b'runs done' not in shown:
                shown += os.read(ours, 1000)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60)[0] == b'5\n'
        finally:
            process.kill()
            os.close(ours)


def test_a_signal_leaves_a_stepped_run_whole():
    run = eonsim.PoissonRun(requests=1e12)
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        signal.setitimer(signal.ITIMER_REAL, 0.1)
        run.finish()
        time.sleep(1)
    signal.signal(signal.SIGALRM, previous)
    before = run.request.number
    run.step(5)
    assert run.request.number == before + 5
