"""The fixed scenarios that perf/check times and perf/gate counts."""
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

BENCHMARK = 'poisson --preset deeprmsa --order cost --paths 50 --replications 1'
SCENARIOS = {
    'lambda 30': 'simulate --replications 5',
    'lambda 5': 'simulate --paths 5 --replications 8',
    'narrow band': 'simulate --paths 5 --slices 100 --replications 3',
    'wide band': 'simulate --slices 1000 --load 170 --replications 3',
    'fine resolution': 'simulate --resolution 0.1 --replications 3',
    'stepped': 'simulate --paths 5 --replications 2 --trace /dev/null',
    'heavy load': 'simulate --load 100 --guard 0 --replications 4',
    'ARIMA': 'simulate --policy h/maxt --paths 5 --replications 3',
    'shared histories': 'sweep --policy all --paths 5 --iterations 1000 --forecast perfect --replications 1',
    'adaptive': 'simulate --allocator adaptive --replications 1',
    'lookahead': 'simulate --policy lookahead --paths 5 --service-weight 30 --iterations 700 --replications 1',
    'Poisson': 'poisson --preset deeprmsa --no-truncate --replications 8',
    'Poisson, 30 paths': 'poisson --erlang 680 --warm-up 6800 --replications 6',
    'Poisson, best fit': 'poisson --preset deeprmsa --heuristic best-fit --replications 3',
    'mscl': f'{BENCHMARK} --heuristic mscl --requests 15000',
    'adaptive heuristic': f'{BENCHMARK} --heuristic adaptive --requests 15000',
    'mscl, many routes': 'poisson --erlang 680 --warm-up 2000 --requests 4000 --heuristic mscl --replications 1',
    'adaptive, many routes': 'poisson --erlang 680 --warm-up 2000 --requests 2000 --heuristic adaptive '
                             '--replications 1',
    'lowest slice': f'{BENCHMARK} --heuristic lowest-slice --requests 100000',
    'repack': f'{BENCHMARK} --heuristic repack --requests 30000',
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
# Loops that the command does not reach. perf/gate counts them too.
BENCHMARKS = ['environments']


def command(program: Path, scenario: str, *flags: str) -> list[str]:
    if scenario in BENCHMARKS:
        return [f'{program}_bench', f'--benchmark_filter=^{scenario}/', '--benchmark_format=json']
    return [str(program), *SCENARIOS[scenario].split(), '--threads', '1', '--format', 'json', *flags]
