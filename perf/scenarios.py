"""The fixed scenarios that perf/gate counts, and that perf/check and perf/history time."""
import math
import random
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from checkout import Failure

BENCHMARK = 'poisson --preset deeprmsa --order cost --paths 50 --replications 1'
SCENARIOS = {
    'lambda 30': 'simulate --replications 5',
    'lambda 5': 'simulate --paths 5 --replications 8',
    'narrow band': 'simulate --paths 5 --slices 100 --replications 3',
    'wide band': 'simulate --slices 1000 --load 170 --replications 3',
    'widest band': 'simulate --slices 4096 --load 700 --paths 10 --replications 2',
    'large network': 'simulate --network large.csv --paths 4 --load 250 --iterations 200 --replications 1',
    'paths': 'simulate --network jpn48 --iterations 1 --replications 1',
    'light load': 'simulate --paths 1 --load 0.1 --iterations 30000 --replications 2',
    'recorded traffic': 'simulate --network large.csv --traffic traffic.csv --paths 1 --replications 1',
    'cuts': 'simulate --paths 5 --failure-rate 311 --physics full-load --replications 1',
    'fine resolution': 'simulate --resolution 0.1 --replications 3',
    'stepped': 'simulate --paths 5 --replications 2 --trace /dev/null',
    'heavy load': 'simulate --load 100 --guard 0 --replications 4',
    'ARIMA': 'simulate --policy h/maxt --paths 5 --replications 3',
    'shared histories': 'sweep --policy all --paths 5 --iterations 1000 --forecast perfect --replications 1',
    'adaptive': 'simulate --allocator adaptive --replications 1',
    'preemptive': 'simulate --allocator preemptive --iterations 300 --replications 1',
    'bound of flows': 'simulate --bound --policy rb/rand --paths 10 --iterations 30 --replications 1',
    'lookahead': 'simulate --policy lookahead --paths 5 --service-weight 30 --iterations 700 --replications 1',
    'Poisson': 'poisson --preset deeprmsa --no-truncate --replications 8',
    'Poisson, 30 paths': 'poisson --erlang 680 --warm-up 6800 --replications 6',
    'Poisson, wide band': 'poisson --slices 1000 --erlang 2400 --warm-up 24000 --replications 4',
    'Poisson, large network': 'poisson --network large.csv --paths 2 --erlang 600 --warm-up 6000 --replications 2',
    'Poisson, weighted': 'poisson --network large.csv --demands traffic.csv --rates 40,100 --rate-weights 3,1 '
                         '--paths 1 --warm-up 0 --replications 3',
    'replay': 'poisson --network large.csv --paths 1 --replay requests.csv',
    'Poisson, best fit': 'poisson --preset deeprmsa --heuristic best-fit --replications 3',
    'mscl': f'{BENCHMARK} --heuristic mscl --requests 15000',
    'adaptive heuristic': f'{BENCHMARK} --heuristic adaptive --requests 15000',
    'mscl, many routes': 'poisson --erlang 680 --warm-up 2000 --requests 4000 --heuristic mscl --replications 1',
    'mscl, wide requests': 'poisson --network nsfnet --widths 4,16 --erlang 200 --warm-up 0 --requests 5000 '
                           '--heuristic mscl --replications 1',
    'adaptive, wide requests': 'poisson --network nsfnet --widths 4,16 --erlang 200 --warm-up 0 --requests 4000 '
                               '--heuristic adaptive --replications 1',
    'adaptive, many routes': 'poisson --erlang 680 --warm-up 2000 --requests 2000 --heuristic adaptive '
                             '--replications 1',
    'lowest slice': f'{BENCHMARK} --heuristic lowest-slice --requests 100000',
    'repack': f'{BENCHMARK} --heuristic repack --requests 30000',
    'bound of requests': f'{BENCHMARK} --bound --erlang 330 --requests 20000',
    'live': 'poisson --preset deeprmsa --slices 320 --erlang 800 --warm-up 3000 --physics live --launch-power -6 '
            '--replications 1',
    'live, two bands': 'poisson --erlang 1400 --paths 5 --warm-up 5000 --requests 50000 --physics live --bands C+L '
                       '--replications 1',
    'live, many widths': 'poisson --erlang 400 --paths 5 --warm-up 0 --requests 20000 --physics live --slices 1000 '
                         '--widths 1:50 --replications 1',
    'live, frail cores': 'poisson --erlang 4500 --paths 5 --warm-up 10000 --requests 10000 --physics live --cores 7 '
                         '--margin 0 --coupling 1e-8 --replications 1',
    'cores': 'poisson --cores 7 --bands C+L --physics full-load --launch-power -6 --erlang 9000 --warm-up 90000 '
             '--replications 1',
    'restoration': 'poisson --erlang 680 --warm-up 6800 --paths 5 --failure-rate 3000 --protection restore '
                   '--replications 4',
    'shared protection': 'poisson --erlang 380 --warm-up 3800 --failure-rate 311 --protection shared --replications 1',
    'dedicated protection': 'poisson --erlang 380 --warm-up 3800 --protection dedicated --replications 1',
    'lit backups': 'poisson --preset deeprmsa --slices 320 --erlang 300 --warm-up 3000 --requests 30000 --physics live '
                   '--launch-power -6 --protection dedicated --replications 1',
    'outages': 'outages --paths 5 --replications 1',
}
# Loops that the command does not reach. Only perf/gate counts them.
BENCHMARKS = ['environments']


def chosen(names: list[str] | None, known: list[str]) -> list[str]:
    """All that are known, if no name is given. Letter case does not matter."""
    spelling = {name.lower(): name for name in known}
    for name in names or []:
        if name.lower() not in spelling:
            raise Failure(f'there is no scenario {name!r}; there are ' + ', '.join(map(repr, known)))
    return list(dict.fromkeys(spelling[name.lower()] for name in names)) if names else known


def command(program: Path, scenario: str, *flags: str) -> list[str]:
    if scenario in BENCHMARKS:
        return [f'{program}_bench', f'--benchmark_filter=^{scenario}/', '--benchmark_format=json']
    return [str(program), *SCENARIOS[scenario].split(), '--threads', '1', '--format', 'json', *flags]


@contextmanager
def folder_of_inputs() -> Iterator[Path]:
    """The scenarios run in this folder. A file that changes needs a new name, which sets older records apart."""
    nodes = 120
    draw = random.Random(1).random  # no other method gives the same in every version of Python

    def pair() -> str:
        source = int(draw() * nodes)
        return f'n{source},n{(source + 1 + int(draw() * (nodes - 1))) % nodes}'

    # Each node is joined to the two nearest of those to its west.
    places = sorted((2000 * draw(), 2000 * draw()) for _ in range(nodes))
    links = [f'n{other},n{node},{km + 1:.0f}' for node in range(nodes)
             for km, other in sorted((math.dist(places[node], places[k]), k) for k in range(node))[:2]]
    pairs = sorted({pair() for _ in range(300)})
    traffic = [f'{time},{ends},{300 * draw():.1f}' for time in range(100) for ends in pairs]
    requests = [f'{time},{pair()},{1000 * draw() + 1:.1f},100' for time in range(50_000)]
    with TemporaryDirectory() as name:
        for file, header, rows in [('large.csv', 'from,to,km', links), ('traffic.csv', 'time,from,to,gbps', traffic),
                                   ('requests.csv', 'time,from,to,holding,gbps', requests)]:
            Path(name, file).write_text('\n'.join([header, *rows, '']))
        yield Path(name)
