"""Graphs, tables and arrays as the kernel takes them. Most become the text of a file, and so obey its rules."""
import csv
import hashlib
import io
import itertools
import json
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray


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


def is_missing(value: object) -> bool:
    if isinstance(value, (float, np.floating, np.datetime64, np.timedelta64)):
        return bool(np.isnan(value))
    # The last two are pandas.NA and pandas.NaT, and pandas need not be installed.
    return value is None or value is np.ma.masked or type(value).__name__ in ('NAType', 'NaTType')


def is_whole_float(value: object) -> bool:
    return isinstance(value, (float, np.floating)) and float(value).is_integer() and abs(float(value)) < 2**53


def graph_text(graph: Any) -> str:
    ids = {node: str(node) for node in graph.nodes}
    if len(set(ids.values())) < len(ids):
        raise ValueError('--network: two nodes of the graph have the same name as text')

    def record(attributes: Mapping[Any, Any], **own: str) -> dict[str, Any]:
        known = {str(key): value for key, value in attributes.items() if not is_missing(value)}
        return known | own

    links = [record(data, source=ids[a], target=ids[b]) for a, b, data in graph.edges(data=True)]
    return json.dumps({'directed': graph.is_directed(), 'graph': record(graph.graph), 'edges': links,
                       'nodes': [record(data, id=ids[node]) for node, data in graph.nodes(data=True)]},
                      indent=0, default=lambda value: value.tolist() if hasattr(value, 'tolist') else str(value))


def with_empty_cells(column: Iterable[Any]) -> list[Any]:
    """In a column with missing values, pandas has also made floats of whole numbers, such as the names of nodes."""
    cells = list(column)
    if not any(map(is_missing, cells)):
        return cells
    cells = [int(cell) if is_whole_float(cell) else cell for cell in cells]
    return ['' if is_missing(cell) else cell for cell in cells]


def rows_are_nodes(table: Any, nodes: Collection[str]) -> bool:
    """Whether a DataFrame is a matrix with labelled rows, which need not be the same nodes as its columns."""
    labels = list(table.index)
    if not all(str(name) in nodes for name in table) or labels == list(range(len(labels))):
        return False
    return any(isinstance(label, str) or str(label) in nodes for label in labels)


def table_text(flag: str, table: Any, nodes: Collection[str] = (),
               cells_of: Callable[[Iterable[Any]], list[Any]] = with_empty_cells) -> str:
    names = list(table)
    columns = [cells_of(table[name]) for name in names]
    if len({len(column) for column in columns}) > 1:
        raise ValueError(f'--{flag}: the columns of the table differ in length')
    if not isinstance(table, Mapping):
        labels = cells_of(table.index)
        is_square = set(map(str, labels)) == set(map(str, names)) and any(labels)
        if table.index.names[0] is None and table.index.dtype.kind == 'M':
            return table_text(flag, table.rename_axis('time'), (), cells_of)
        if not is_square and table.index.names[0] is not None:
            return table_text(flag, table.reset_index(), (), cells_of)
        if is_square or rows_are_nodes(table, nodes):
            names, columns = ['', *names], [labels, *columns]
    text = io.StringIO()
    csv.writer(text, lineterminator='\n').writerows([names, *zip(*columns)])
    return text.getvalue()


def checked_matrix(flag: str, value: Any) -> NDArray[np.float64]:
    matrix: NDArray[np.float64] = np.asarray(np.ma.filled(np.ma.asarray(value, dtype=float), np.nan))
    if matrix.ndim not in ((2,) if flag == 'network' else (2, 3)) or matrix.shape[-1] != matrix.shape[-2]:
        shapes = '(nodes, nodes)' + ('' if flag == 'network' else ' or (steps, nodes, nodes)')
        raise ValueError(f'--{flag}: an array needs the shape {shapes}, not {matrix.shape}')
    if flag != 'network' and not (np.isfinite(matrix) & (matrix >= 0)).all():
        raise ValueError(f'--{flag}: the array has a value that is negative or not finite')
    return matrix


def matrix_text(matrix: NDArray[np.float64]) -> str:
    rows = matrix.reshape(-1, matrix.shape[-1]).tolist()
    return ''.join(','.join(map(repr, row)) + '\n' for row in rows)


def is_out_of_order(nodes: Sequence[str]) -> bool:
    """Whether the nodes are numbered, and the network does not list them in the order of their numbers."""
    if not all(re.fullmatch('[+-]?[0-9]+', name) for name in nodes):
        return False
    return any(int(first) >= int(second) for first, second in itertools.pairwise(nodes))


def labelled_matrix_text(value: Any, nodes: Sequence[str]) -> str:
    """A row for each cell of the array, with the names of its nodes."""
    steps = np.asarray(value, dtype=float).reshape(-1, len(nodes) ** 2)
    pairs = [f'{source},{target}' for source in nodes for target in nodes]
    return 'time,from,to,gbps\n' + ''.join(
        ''.join(f'{time},{pair},{gbps!r}\n' for pair, gbps in zip(pairs, step.tolist()))
        for time, step in enumerate(steps))


def file_name(flag: str, text: str, suffix: str = 'csv') -> str:
    """It changes with the content, so a folder's manifest tells one input from another."""
    return f'{flag}-{hashlib.sha256(text.encode()).hexdigest()[:16]}.{suffix}'


def array_name(flag: str, matrix: NDArray[np.float64]) -> str:
    """Equal arrays get one name, so a grid takes them for one value."""
    return f'{flag}-{hashlib.sha256(matrix.tobytes()).hexdigest()[:16]}'
