"""Seeded random pairs of scenario flags on a small network, for the tests of the command and of the Python package."""
import os
import random
from pathlib import Path

FILES = {
    'net.csv': 'from,to,km,slices\nA,B,300,24\nB,C,700,30\nC,D,400,24\nD,A,1500,20\nA,C,2600,24\nD,E,200,24\n',
    'bare.csv': 'from,to\nA,B\nB,C\nC,D\nD,A\nD,E\n',
    'cities.csv': 'name,latitude,longitude,population_millions,gdp_billion_usd\n'
                  'E,50,9,1,9\nD,50,8,2,7\nC,49,7,3,5\nB,48,8,4,3\nA,47,9,5,1\n',
    'formats.csv': 'gbps,slices,reach_km,snr_db\n10,1,900,9\n100,3,900,9\n100,5,2000,4\n',
    'routes.csv': 'nodes\nA > B\nA > C > B\nB > C > D\nB > A > D\nE > D\n',
    'reserved.csv': 'from,to,first,count\nA,B,2,5\n',
    'cuts.csv': 'start,end,kind,from,to\n2,6,link,A,B\n4,9,link,D,E\n5,7,node,C,\n11,,link,A,D\n',
    'dc-outages.csv': 'start,end,kind,from,to\n0,3,dc,A,\n8,14,dc,A,\n10,12,node,C,\n',
    'traffic.csv': 'time,from,to,gbps\n' + ''.join(f'{t},A,D,{90 * t}\n{t},B,cloud,{400 - 9 * t}\n' for t in range(20)),
    'demands.csv': 'from,to,gbps\nA,B,3\nB,D,2\nE,D,1\n',
    'replay.csv': 'time,from,to,holding,gbps\n' + ''.join(
        f'{k / 5},{"ABE"[k % 3]},{"CD"[k % 2]},{k % 7},{20 + 40 * (k % 4)}\n' for k in range(60)),
}

# Each entry is one choice: a flag, with the others that it needs to do anything.
LIVE = {'physics': 'live'}
FULL_LOAD = {'physics': 'full-load'}
COMMON = [
    {'network': 'bare.csv', 'default-km': 500}, {'network': 'bare.csv', 'cities': 'cities.csv', 'route-factor': 3},
    {'columns': 'km=3:miles'}, {'link-slices': True}, {'modulations': 'formats.csv'}, {'paths': 1}, {'paths': 40},
    {'routes': 'routes.csv'}, FULL_LOAD, {'bands': 'C+L'}, FULL_LOAD | {'loss': 0.25, 'extra-loss': 1, 'span-km': 60},
    FULL_LOAD | {'dispersion': 8, 'slope': 0.05, 'reference-nm': 1560, 'area': 70},
    FULL_LOAD | {'gamma': 1.5, 'raman': 0.03, 'raman-centre': 192},
    FULL_LOAD | {'noise-figure': 14, 'launch-power': -3, 'margin': 0}, {'slices': 5}, {'slices': 130}, {'guard': 0},
    {'guard': 3}, {'seed': 77}, {'reserved': 'reserved.csv'}, {'failures': 'cuts.csv'},
    {'failures': 'cuts.csv', 'paths': 1}, {'failure-rate': 2e5, 'repair': 2}, {'bound': True}]
FLOWS = COMMON + [
    {'traffic': 'traffic.csv'}, {'dcs': 1}, {'dcs': 5}, {'dc-nodes': 'A,C', 'failures': 'dc-outages.csv'},
    {'load': 40}, {'iterations': 1}, {'resolution': 25}, {'gdp': 'per-capita'}, {'service-weight': 30},
    {'failure-rate': 1e5, 'iteration-hours': 3}, {'allocator': 'adaptive', 'max-moves': 2},
    {'allocator': 'preemptive'},
    {'policy': 'h/rand', 'alpha': 2, 'beta-r': 0, 'beta-t': 0, 'dc-load': 'node'},
    {'policy': 'tb/maxt', 'alpha': 3, 'forecast': 'perfect', 't-start': 0},
    *({'policy': policy, 'alpha': 4} for policy in ('static', 'lookahead', 'resilient'))]
REQUESTS = COMMON + [
    LIVE, LIVE | {'cores': 7, 'coupling': 1e-8}, {'order': 'hops'}, {'order': 'cost'}, {'bidirectional': True},
    {'no-regenerators': True}, {'cores': 2}, {'preset': 'deeprmsa', 'no-truncate': True}, {'preset': 'ptrnet-80'},
    {'erlang': 300}, {'requests': 1}, {'warm-up': 0}, {'rates': '10,400', 'rate-weights': '3,1'}, {'widths': '1:4'},
    {'demands': 'demands.csv'}, {'replay': 'replay.csv'}, {'failures': 'cuts.csv', 'holding': 2, 'resume': True},
    *({'protection': scheme, 'failure-rate': 2e5, 'repair': 1} for scheme in ('restore', 'dedicated', 'shared')),
    *({'heuristic': name} for name in ('lowest-slice', 'best-fit', 'last-fit', 'exact-fit', 'random-fit', 'mscl',
                                       'adaptive', 'repack'))]

SMALL_FLOWS = {'network': 'net.csv', 'paths': 2, 'slices': 24, 'dcs': 2, 'load': 3, 'iterations': 16, 't-start': 3}
SMALL_REQUESTS = {'network': 'net.csv', 'paths': 2, 'slices': 24, 'erlang': 20, 'warm-up': 30, 'requests': 250}


def write_files():
    for name, text in FILES.items():
        Path(name).write_text(text)


def draw(small, choices, count):
    """So many scenarios, each a small one with two choices. FLAG_PAIRS in the environment asks for more of them."""
    dice = random.Random(1)
    # The first choices take turns, so that each of them is met.
    for number in range(int(os.environ.get('FLAG_PAIRS', count))):
        yield small | choices[number % len(choices)] | dice.choice(choices)


def as_arguments(flags):
    return ' '.join(f'--{name}' if value is True else f'--{name}={value}' for name, value in flags.items())
