"""Tables with empty cells, and the order of the nodes in arrays and DataFrames."""
import io
import tempfile
from pathlib import Path

import networkx
import numpy as np
import pandas
import pytest

import eonsim
from samples import FLOWS, results

OUTAGES = 'start,end,kind,from,to\n30,,link,1,2\n40,70,node,9,\n'
NODES = eonsim.PoissonRun(network='nsfnet').network.nodes
ORDER = 'in the order of network.nodes'


def with_gaps(gap):
    return {'start': [30, 40], 'end': [gap, 70], 'kind': ['link', 'node'], 'from': [1, 9], 'to': [2, gap]}


@pytest.mark.parametrize('table', [
    pandas.read_csv(io.StringIO(OUTAGES)), pandas.read_csv(io.StringIO(OUTAGES)).convert_dtypes(),
    pandas.read_csv(io.StringIO(OUTAGES), dtype=str), pandas.read_csv(io.StringIO(OUTAGES)).set_index('to'),
    pandas.read_csv(io.StringIO(OUTAGES + ',,,,\n')),
    *map(with_gaps, [None, np.nan, np.float32('nan'), pandas.NA, pandas.NaT, np.datetime64('NaT', 's')]),
    *(pandas.DataFrame(with_gaps(gap)) for gap in (None, pandas.NA, pandas.NaT))])
def test_a_table_with_empty_cells_equals_its_file(table):
    Path('outages.csv').write_text(OUTAGES)
    ours, expected, without = (results(eonsim.simulate(**FLOWS, failures=failures, replications=1))
                               for failures in (table, 'outages.csv', None))
    assert ours == expected != without


def test_a_graph_may_have_missing_attributes():
    graph = networkx.Graph([('A', 'B', {'km': 70, 'slices': pandas.NA})])
    assert eonsim.PoissonRun(network=graph).network.links[0] == (0, 1, 70)


def only_pair(demands, network='nsfnet'):
    run = eonsim.PoissonRun(network=network, demands=demands)
    return run.network.nodes[run.request.source], run.network.nodes[run.request.target]


def one_demand(nodes=14):
    matrix = np.zeros((nodes, nodes))
    matrix[3, 1] = 5
    return matrix


@pytest.mark.filterwarnings('ignore:.*mean of its')
@pytest.mark.parametrize('array', [one_demand(), one_demand().tolist(), np.stack([0 * one_demand(), one_demand()])])
def test_an_array_is_in_the_order_of_the_nodes(array):
    assert NODES[:4] == ['1', '2', '3', '8']
    with pytest.warns(eonsim.Notice, match=f'<array 1 of demands>.*{ORDER}'):
        assert only_pair(array) == ('8', '2')


def test_steps_of_traffic_are_in_the_order_of_the_nodes():
    traffic = np.random.default_rng(3).random((4, 14, 14)) * 300 * (1 - np.eye(14))
    table = pandas.DataFrame([(t, NODES[i], NODES[j], traffic[t, i, j]) for t, i, j in np.argwhere(traffic)],
                             columns=['time', 'from', 'to', 'gbps'])
    settings = dict(network='nsfnet', dcs=2, paths=2, slices=30, replications=1)
    with pytest.warns(eonsim.Notice, match=ORDER):
        ours = results(eonsim.simulate(**settings, traffic=traffic))
    assert ours == results(eonsim.simulate(**settings, traffic=table)) and ours['bbp'][0] > 0


def ring(nodes):
    graph = networkx.cycle_graph(nodes)
    networkx.set_edge_attributes(graph, 100, 'km')
    return graph


@pytest.mark.parametrize('nodes', [[2, 9, 10], ['c', 'a', 'b'], [3, 1, 'x']])
def test_on_other_networks_an_array_is_stored_bare(nodes):
    eonsim.poisson(network=ring(nodes), demands=1 - np.eye(3), requests=10, out='kept')
    [file] = Path('kept/inputs').glob('demands-*')
    assert file.read_text() == '0.0,1.0,1.0\n1.0,0.0,1.0\n1.0,1.0,0.0\n'


def test_an_array_in_a_grid_of_networks_suits_each_or_is_refused():
    def blocking(network):
        return eonsim.poisson(network=network, demands=one_demand(4), erlang=90, requests=500,
                              replications=1)['blocking'].tolist()

    mixed, chord = ring([4, 1, 3, 2]), ring([4, 1, 3, 2])
    chord.add_edge(2, 1, km=50)
    with pytest.warns(eonsim.Notice, match=ORDER):
        assert blocking([mixed, chord]) == blocking(mixed) + blocking(chord)
    with pytest.raises(ValueError, match='--demands: an array cannot be combined with these values of --network'):
        blocking([ring(4), mixed])
    with pytest.raises(ValueError, match='the network has 5 nodes'):
        blocking([ring(4), ring(5)])


@pytest.mark.filterwarnings('ignore:.*empty cells')
@pytest.mark.parametrize('kind', [str, int])
def test_a_dataframe_is_taken_by_its_labels(kind):
    labels = list(map(kind, NODES))
    frame = pandas.DataFrame(one_demand(), index=labels, columns=labels)
    flows = pandas.DataFrame({'from': [labels[3], labels[0]], 'to': [labels[1], labels[2]], 'gbps': [5, 0]})
    for given in (frame, frame.sort_index(), frame.sort_index(axis=1, ascending=False), frame.iloc[2:5],
                  frame.replace(0, np.nan), flows.pivot(index='from', columns='to', values='gbps')):
        assert only_pair(given) == ('8', '2')


def test_rows_that_are_other_nodes_than_the_columns_keep_their_labels():
    frame = pandas.DataFrame([[0, 7], [0, 0]], index=['c', 'd'], columns=['a', 'b'])
    assert only_pair(frame, ring('abcd')) == ('c', 'b')


def test_graphs_arrays_and_tables_need_no_file_and_equal_their_stored_forms(monkeypatch):
    ring = networkx.cycle_graph(4)
    networkx.set_edge_attributes(ring, 300, 'km')
    settings = dict(network=ring, demands=np.arange(16).reshape(4, 4) * (1 - np.eye(4)), slices=20, erlang=30,
                    reserved={'from': [0], 'to': [1], 'first': [0], 'count': [5]}, bidirectional=True,
                    requests=500, replications=2)
    stored = eonsim.poisson(**settings, out='kept')
    monkeypatch.setattr(Path, 'open', None)
    monkeypatch.setattr(tempfile, 'mkdtemp', None)
    assert eonsim.poisson(**settings)['blocking'].tolist() == stored['blocking'].tolist()
    assert min(stored['blocking']) > 0


def test_an_index_of_dates_without_a_name_gives_the_times():
    table = pandas.DataFrame({'from': 'a', 'to': 'b', 'gbps': [900, 10, 500]},
                             index=pandas.to_datetime(['2020-01-03', '2020-01-01', '2020-01-02']))
    settings = dict(network=ring('abcd'), dcs=1, paths=1, slices=12, replications=1)
    ours = results(eonsim.simulate(**settings, traffic=table))
    assert ours == results(eonsim.simulate(**settings, traffic=table.rename_axis('time').reset_index()))
    assert ours['unserved'][0] > 0


@pytest.mark.filterwarnings('ignore::PendingDeprecationWarning')
def test_a_numpy_matrix_is_an_array():
    demands = np.zeros((4, 4))
    demands[2, 1] = 1
    assert only_pair(np.matrix(demands), ring('abcd')) == ('c', 'b')
