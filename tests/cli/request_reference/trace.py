"""Reads eonsim's trace of a case."""
import csv
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation

from .case import Request
from .files import node_name, path_name
from .spectrum import Channel, slice_number


class BadTrace(Exception):
    """The trace cannot be true, whatever the heuristic chose."""


@dataclass(frozen=True)
class TraceRow:
    request: Request
    outcome: str
    channel: Channel | None = None
    gsnr_db: float | None = None


def read_trace(case, file):
    with open(file, newline='', errors='replace') as text:
        rows = list(csv.DictReader(text))
    if len(rows) != case.traffic.count:
        raise BadTrace(f'the trace has {len(rows)} rows for {case.traffic.count} requests')
    node_of_name = {node_name(node): node for node in case.network.nodes}
    trace = []
    for number, row in enumerate(rows):
        try:
            trace.append(read_row(case, node_of_name, row))
        except (InvalidOperation, KeyError, ValueError) as error:
            raise BadTrace(f'request {number}: its row of the trace cannot be read: {error!r}') from error
    return trace


def read_row(case, node_of_name, row):
    request = Request(time=Decimal(row['time']), pair=(node_of_name[row['from']], node_of_name[row['to']]),
                      holding=Decimal(row['holding']), size=int(row[case.size_unit]))
    if row['outcome'] != 'carried':
        return TraceRow(request, row['outcome'])
    gsnr_db = None if case.settings.physics == 'reach' else float(row['gsnr_db'])
    return TraceRow(request, 'carried', read_channel(case, request, row), gsnr_db)


def read_channel(case, request, row):
    paths = [path for path in case.network.all_paths(request.pair) if path_name(path) == row['path']]
    if not paths:
        raise ValueError(f'{row["path"]} is no path between its ends')
    core = int(row['core']) if case.settings.cores > 1 else 0
    band = ['C', 'L'].index(row['band']) if case.settings.band_count > 1 else 0
    first = slice_number(case.settings, core, band, int(row['first_slice']))
    return Channel(paths[0], first, int(row['width']))
