"""Writes a case as eonsim's input files and flags, and reads eonsim's trace."""
import csv
from dataclasses import asdict, dataclass

from .spectrum import Channel, slice_number


class BadTrace(Exception):
    """A row of a trace cannot be true, whatever the heuristic chose."""


def node_name(node):
    return f'n{node}'


def path_name(path):
    return ' > '.join(node_name(node) for node in path.nodes)


def ends(pair):
    source, target = pair
    return {'from': node_name(source), 'to': node_name(target)}


def link_row(link):
    return {**ends((link.source, link.target)), 'km': link.metres / 1000, 'slices': link.slices}


def format_row(format):
    return {'gbps': format.gbps, 'slices': format.slices, 'reach_km': format.reach_km, 'snr_db': format.threshold_db}


def reservation_row(network, reservation):
    return {**ends(network.ends(reservation.arc)), 'first': reservation.first, 'count': reservation.count}


def route_rows(routes):
    return [{**ends(pair), 'rank': rank, 'nodes': path_name(path)}
            for pair, paths in routes.items() for rank, path in enumerate(paths, start=1)]


def outage_row(outage):
    times = {'start': outage.start, 'end': outage.end}
    if len(outage.nodes) == 1:
        return {**times, 'kind': 'node', 'from': node_name(outage.nodes[0]), 'to': None}
    return {**times, 'kind': 'link', **ends(outage.nodes)}


def request_row(request, size_unit):
    return {'time': request.time, **ends(request.pair), 'holding': request.holding, size_unit: request.size}


def write_table(folder, flag, rows):
    """Writes the file of a flag, and returns the arguments that name it. A table without rows is left out."""
    if not rows:
        return []
    with open(folder / f'{flag}.csv', 'w', newline='') as file:
        writer = csv.DictWriter(file, fieldnames=list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return [f'--{flag}={flag}.csv']


def setting_flags(settings):
    flags = []
    for name, value in asdict(settings).items():
        flag = '--' + name.replace('_', '-')
        if value is True:
            flags.append(flag)
        elif value is not False:
            flags.append(f'{flag}={value}')
    return flags


def write_scenario(case, folder):
    """Writes all of a case but its requests, and returns the flags."""
    tables = {
        'network': [link_row(link) for link in case.network.links],
        'modulations': [format_row(format) for format in case.modulations],
        'routes': route_rows(case.routes),
        'reserved': [reservation_row(case.network, reservation) for reservation in case.reservations],
        'failures': [outage_row(outage) for outage in case.outages],
    }
    flags = setting_flags(case.settings)
    for flag, rows in tables.items():
        flags += write_table(folder, flag, rows)
    return flags


def write_requests(case, folder):
    """Writes the requests of a case, and returns the flags that replay them."""
    return write_table(folder, 'replay', [request_row(request, case.size_unit) for request in case.requests])


@dataclass(frozen=True)
class TraceRow:
    outcome: str
    channel: Channel | None = None
    gsnr_db: float | None = None


def read_trace(case, file):
    with open(file, newline='', errors='replace') as text:
        rows = list(csv.DictReader(text))
    if len(rows) != len(case.requests):
        raise BadTrace(f'the trace has {len(rows)} rows for {len(case.requests)} requests')
    return [read_trace_row(case, number, row) for number, row in enumerate(rows)]


def read_trace_row(case, number, row):
    if row['outcome'] != 'carried':
        return TraceRow(row['outcome'])
    paths = [path for path in case.network.all_paths(case.requests[number].pair) if path_name(path) == row['path']]
    if not paths:
        raise BadTrace(f'request {number}: {row["path"][:60]!r} is no path between its ends')
    core = int(row['core']) if case.settings.cores > 1 else 0
    band = 'CL'.index(row['band']) if case.settings.band_count > 1 else 0
    first = slice_number(case.settings, core, band, int(row['first_slice']))
    gsnr_db = None if case.settings.physics == 'reach' else float(row['gsnr_db'])
    return TraceRow('carried', Channel(paths[0], first, int(row['width'])), gsnr_db)
