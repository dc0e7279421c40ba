"""Graphs, arrays and tables, as the files that the command would read. So both obey the same rules."""
import csv
import io
import json
from collections.abc import Mapping
from typing import Any

import numpy as np


def is_graph(value: object) -> bool:
    return all(hasattr(value, name) for name in ('nodes', 'edges', 'is_directed'))


def is_table(value: object) -> bool:
    return isinstance(value, Mapping) or hasattr(value, 'columns')


def is_matrix(value: object) -> bool:
    while isinstance(value, (list, tuple)) and value:
        if isinstance(value[0], np.ndarray) and value[0].ndim > 1:
            return False  # a grid of matrices
        value = value[0]
    return isinstance(value, (int, float, np.number)) or isinstance(value, np.ndarray) and value.dtype.kind in 'biuf'


def graph_text(graph: Any) -> str:
    ids = {node: str(node) for node in graph.nodes}
    if len(set(ids.values())) < len(ids):
        raise ValueError('--network: two nodes of the graph have the same name as text')

    def record(attributes: Mapping[Any, Any], **own: str) -> dict[str, Any]:
        known = {str(key): value for key, value in attributes.items()
                 if not (value is None or isinstance(value, (float, np.floating)) and np.isnan(value))}
        return known | own

    links = [record(data, source=ids[a], target=ids[b]) for a, b, data in graph.edges(data=True)]
    return json.dumps({'directed': graph.is_directed(), 'graph': record(graph.graph), 'edges': links,
                       'nodes': [record(data, id=ids[node]) for node, data in graph.nodes(data=True)]},
                      indent=0, default=lambda value: value.tolist() if hasattr(value, 'tolist') else str(value))


def table_text(flag: str, table: Any) -> str:
    names = list(table)
    columns = [list(table[name]) for name in names]
    if len({len(column) for column in columns}) > 1:
        raise ValueError(f'--{flag}: the columns of the table differ in length')
    labels = [] if isinstance(table, Mapping) else list(table.index)
    if any(labels) and set(map(str, labels)) == set(map(str, names)):
        names, columns = ['', *names], [labels, *columns]  # a matrix with labels
    elif not isinstance(table, Mapping) and table.index.names[0] is not None:
        return table_text(flag, table.reset_index())
    text = io.StringIO()
    csv.writer(text, lineterminator='\n').writerows([names, *zip(*columns)])
    return text.getvalue()


def matrix_text(flag: str, value: Any) -> str:
    matrix = np.asarray(value, dtype=float)
    if matrix.ndim not in ((2,) if flag == 'network' else (2, 3)) or matrix.shape[-1] != matrix.shape[-2]:
        shapes = '(nodes, nodes)' + ('' if flag == 'network' else ' or (steps, nodes, nodes)')
        raise ValueError(f'--{flag}: an array needs the shape {shapes}, not {matrix.shape}')
    if flag != 'network' and not (np.isfinite(matrix) & (matrix >= 0)).all():
        raise ValueError(f'--{flag}: the array has a value that is negative or not finite')
    rows = matrix.reshape(-1, matrix.shape[-1]).tolist()
    return ''.join(','.join(map(repr, row)) + '\n' for row in rows)


def file_of(flag: str, value: Any) -> tuple[str, str]:
    """What the value is, in a word, and its file's text."""
    if is_graph(value) and flag == 'network':
        return 'graph', graph_text(value)
    if is_table(value):
        return 'table', table_text(flag, value)
    if is_matrix(value) and flag in ('network', 'traffic', 'demands'):
        return 'array', matrix_text(flag, value)
    raise ValueError(f'--{flag}: {type(value).__name__} is no path, and no table that it can read')
