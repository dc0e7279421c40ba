"""A record holds the times and counts of one commit on one machine, in the JSON of Google Benchmark."""
import json
import os
import platform
import re
import subprocess
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from checkout import Failure, git

RUN = 'run'  # the name of the times against λ


@dataclass
class Entry:
    """One scenario, or the default run at one λ."""
    scenario: str
    paths: int | None
    command: str
    is_refused: bool = False  # the commit does not take the command
    sitting: str = ''  # entries with the same one were timed in turns
    milliseconds: list[float] = field(default_factory=list)  # of each round
    counts: dict[str, int] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return f'scenario/{self.scenario}' if self.paths is None else f'{self.scenario}/lambda:{self.paths}'

    @property
    def best(self) -> float:
        """Noise only ever adds time."""
        return min(self.milliseconds)

    def as_benchmark(self) -> dict[str, Any]:
        return {'name': self.name, 'run_name': self.name, 'run_type': 'iteration', 'repetitions': 1,
                'repetition_index': 0, 'threads': 1, 'iterations': len(self.milliseconds), 'real_time': self.best,
                'cpu_time': self.best, 'time_unit': 'ms', **self.counts}


@dataclass
class Record:
    commit: str
    machine: str
    label: str
    subject: str
    date: str
    depth: int  # the number of commits up to it, by which records are ordered
    toolchain: str = ''  # empty if the commit has not been built
    entries: dict[str, Entry] = field(default_factory=dict)  # by name

    def measured(self) -> dict[str, Entry]:
        return {name: entry for name, entry in self.entries.items() if entry.milliseconds}


def this_machine() -> str:
    """The processor and the compiler. Machines that share these can share a history."""
    models = re.findall(r'^model name\s*: (.*)', Path('/proc/cpuinfo').read_text(), re.M) or [platform.machine()]
    compiler = os.environ.get('CXX', 'c++')
    version = subprocess.check_output([*compiler.split(), '-dumpversion'], text=True)
    return '-'.join(re.findall(r'[a-z0-9.]+', f'{models[0]} {Path(compiler).name.replace("+", "p")} {version}'.lower()))


def new_record(commit: str, machine: str) -> Record:
    date, subject = git('log', '-1', '--format=%cI %s', commit).partition(' ')[::2]
    return Record(commit, machine, commit[:7], subject, date, int(git('rev-list', '--count', commit)))


def path_of(folder: Path, machine: str, commit: str) -> Path:
    return folder / 'records' / machine / f'{commit}.json'


def write_atomically(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f'{path.name}.{os.getpid()}.new')
    draft.write_text(text, encoding='utf-8')
    draft.replace(path)


def save(record: Record, folder: Path) -> None:
    """Other tools read `benchmarks`, and Bencher knows the format by `caches`. We read only `eonsim`."""
    context = {'date': record.date, 'host_name': record.machine, 'executable': f'eonsim {record.commit}', 'caches': []}
    benchmarks = [entry.as_benchmark() for entry in record.measured().values()]
    text = json.dumps({'context': context, 'benchmarks': benchmarks, 'eonsim': asdict(record)}, indent=1)
    write_atomically(path_of(folder, record.machine, record.commit), text + '\n')


def load(path: Path) -> Record:
    try:
        fields = json.loads(path.read_bytes())['eonsim']
        return Record(**fields | {'entries': {name: Entry(**entry) for name, entry in fields['entries'].items()}})
    except (ValueError, LookupError, TypeError, AttributeError):
        raise Failure(f'{path} is damaged, or no record; delete it, and its commit can be measured again') from None


def load_all(folder: Path) -> dict[str, list[Record]]:
    """Each machine's records, from the oldest commit on."""
    of_machine: dict[str, list[Record]] = {}
    for record in sorted(map(load, folder.glob('records/*/*.json')), key=lambda one: (one.depth, one.date, one.commit)):
        of_machine.setdefault(record.machine, []).append(record)
    return of_machine
