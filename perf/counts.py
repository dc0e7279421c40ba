"""Counts a program's work, which unlike its time is the same in every run."""
import hashlib
import json
import os
import shutil
import subprocess
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

from checkout import Failure
from scenarios import SCENARIOS, command

Figures = dict[str, Any]

INSTRUCTIONS = 'instructions'
MISPREDICTED = 'mispredicted branches'
# Rows of the profile of the paper's model.
WORK = ('other increases', 'other decreases', 'searched', 'tests that pruning took')
TOLERANCE = 0.015
# Valgrind predicts a branch by its address, so that count moves with any change in the layout of the code.
TOLERANCE_OF_MISPREDICTED = 0.05
# Under Clang, changes outside the loops have moved it by 12%. Against a base commit, no renewal could accept that.
TOLERANCE_OF_MISPREDICTED_AGAINST_BASE = 0.15
STATUS_OF_BAD_INPUT = 2


class Crashed(Failure):
    """The program ended with an error that need not come again."""


class Refused(Failure):
    """The program does not take its input, as an older one does not take a newer flag."""


def tolerance(count: str, against_base: bool = False) -> float:
    if count != MISPREDICTED:
        return TOLERANCE
    return TOLERANCE_OF_MISPREDICTED_AGAINST_BASE if against_base else TOLERANCE_OF_MISPREDICTED


def output_of(arguments: list[str], folder: Path) -> str:
    done = subprocess.run(arguments, cwd=folder, capture_output=True, text=True, errors='replace')
    if done.returncode != 0:
        kind = Refused if done.returncode == STATUS_OF_BAD_INPUT else Crashed
        raise kind(f'{" ".join(arguments)} ended with status {done.returncode}: {done.stderr.strip()}')
    return done.stdout


def counts_by_function(arguments: list[str], folder: Path) -> dict[str, Counter[str]]:
    """Valgrind has no AVX-512, so this counts the AVX2 kernels."""
    if shutil.which('valgrind') is None:
        raise Failure('Valgrind is needed; ./dev need valgrind installs it')
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    with NamedTemporaryFile('r', errors='replace') as file:
        output_of(['valgrind', '--quiet', '--tool=cachegrind', '--cache-sim=no', '--branch-sim=yes',
                   f'--cachegrind-out-file={file.name}', *arguments], folder)
        events: list[str] = []
        function = ''
        for line in file:
            if line.startswith('events:'):
                events = line.split()[1:]
            elif line.startswith('fn='):
                function = line[3:].strip()
            elif line[0].isdigit():
                of_event = Counter(dict(zip(events, map(int, line.split()[1:]))))
                counts[function].update({INSTRUCTIONS: of_event['Ir'], MISPREDICTED: of_event['Bcm'] + of_event['Bim']})
    if not counts:
        raise Failure(f'Valgrind counted nothing in {" ".join(arguments)}')
    return counts


def total_of(arguments: list[str], folder: Path) -> Counter[str]:
    return sum(counts_by_function(arguments, folder).values(), Counter())


@cache
def cost_of_starting(program: str, folder: Path) -> Counter[str]:
    """It is mostly the loader's work, which differs from one system to another."""
    return total_of([program, '--help'], folder)


def measure(program: Path, scenario: str, folder: Path) -> Figures:
    """A fingerprint of the results, and all counts."""
    flags = ['--profile'] if SCENARIOS.get(scenario, '').startswith('simulate') else []
    record = json.loads(output_of(command(program, scenario, *flags), folder))
    rows = record.get('rows') or [{'result': row['result']} for row in record['benchmarks']]
    # Nine digits leave out what another maths library may change in an interval.
    results = [f'{value:.9g}' if isinstance(value, float) else value
               for row in rows for name, value in row.items() if name != 'seconds']
    figures: Figures = {'results': hashlib.sha256(json.dumps(results).encode()).hexdigest()[:16]}
    figures |= {row['item']: row['value'] for row in record.get('profile', []) if row['item'] in WORK}
    arguments = command(program, scenario)
    work = total_of(arguments, folder) - cost_of_starting(arguments[0], folder)
    return figures | {name: work[name] for name in (INSTRUCTIONS, MISPREDICTED)}


def attempt_all(program: Path, scenarios: list[str], folder: Path) -> dict[str, Figures | Refused | Crashed]:
    """Uses all cores, since nothing is timed."""
    def attempt(scenario: str) -> Figures | Refused | Crashed:
        try:
            return measure(program, scenario, folder)
        except (Refused, Crashed) as error:
            return error

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return dict(zip(scenarios, pool.map(attempt, scenarios)))


def measure_all(program: Path, scenarios: list[str], folder: Path) -> dict[str, Figures]:
    measured = {}
    for scenario, outcome in attempt_all(program, scenarios, folder).items():
        if isinstance(outcome, Failure):
            raise outcome
        measured[scenario] = outcome
    return measured
