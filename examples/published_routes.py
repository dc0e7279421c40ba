"""Writes the candidate paths of the published benchmark (docs/reference/benchmark.md) into the folder that it is given.

It needs NetworkX, and the eonsim command on the PATH.
"""
import csv
import hashlib
import itertools
import subprocess
import sys
import tempfile
from pathlib import Path

import networkx

PROBLEMS = {'deeprmsa': ['nsfnet', 'cost239', 'usnet'], 'maskrsa': ['nsfnet', 'jpn48'],
            'ptrnet': ['nsfnet', 'cost239-ptrnet', 'usnet-ptrnet']}
REACH_KM = 2500, 1250, 625  # of 2, 3 and 4 bits a symbol


def links_of(network: str) -> list[tuple[int, int, float]]:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(['eonsim', 'network', '--network', network, '--export', folder], check=True,
                       capture_output=True)
        with open(Path(folder, 'links.csv')) as file:
            return [(int(row['from']), int(row['to']), float(row['km'])) for row in csv.DictReader(file)]


def write_routes(preset: str, network: str, folder: Path) -> None:
    links = links_of(network)
    # NetworkX breaks ties by the order in which it met the nodes and links.
    graph: 'networkx.Graph[int]' = networkx.DiGraph() if preset == 'deeprmsa' else networkx.Graph()
    graph.add_nodes_from(sorted({node for link in links for node in link[:2]}))
    graph.add_weighted_edges_from(links + [(b, a, km) for a, b, km in links], 'km')

    def rank(path: list[int]) -> tuple[float, int, bytes]:
        km = networkx.path_weight(graph, path, 'km')
        bits = 1 if preset == 'ptrnet' else 1 + sum(km <= reach for reach in REACH_KM)
        return (len(path) - 1) / bits, len(path), hashlib.sha256(str(path).encode()).digest()

    # With a shared spectrum, a pair's routes serve both directions.
    pairs = itertools.permutations(graph, 2) if graph.is_directed() else itertools.combinations(graph, 2)
    with open(folder / f'{preset}-{network}.csv', 'w') as file:
        print('from,to,rank,nodes', file=file)
        for ends in pairs:
            paths = sorted(itertools.islice(networkx.shortest_simple_paths(graph, *ends), 50), key=rank)
            for number, path in enumerate(paths, 1):
                print(*ends, number, ' > '.join(map(str, path)), sep=',', file=file)


if __name__ == '__main__':
    if len(sys.argv) != 2:
        sys.exit(f'usage: {sys.argv[0]} FOLDER')
    Path(sys.argv[1]).mkdir(parents=True, exist_ok=True)
    for family, networks in PROBLEMS.items():
        for name in networks:
            write_routes(family, name, Path(sys.argv[1]))
