"""Writes a case as eonsim's input files and flags."""
import csv
from dataclasses import asdict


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


def write_traffic(case, folder):
    """Returns the flags that make eonsim replay the case's requests, or draw its own if the case has none."""
    if case.requests:
        return write_table(folder, 'replay', [request_row(request, case.size_unit) for request in case.requests])
    traffic = case.traffic
    sizes_flag = '--widths' if case.size_unit == 'slices' else '--rates'
    return [f'--erlang={traffic.erlang}', f'--holding={traffic.holding}', '--replications=1',
            f'--requests={traffic.count - case.settings.warm_up}', f'{sizes_flag}={",".join(map(str, traffic.sizes))}']
