"""Whether a folder's runs were made by the same algorithms in Python as those of a call.

The manifest knows an algorithm by its name. The folder's algorithms.json adds its fingerprint.
"""
import json
import sys
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

from ._fingerprint import SCALARS, Part, fingerprint
from ._folder import ALGORITHMS, ResultFolder, write_atomically

Algorithms = Mapping[tuple[str, str], object]  # by flag and name
Fingerprints = Mapping[tuple[str, str], list[Part]]
Record = dict[str, Any]

ABSENT = ''  # the digest of a part that does not exist
DAMAGE = (json.JSONDecodeError, UnicodeError, LookupError, TypeError, AttributeError)  # from reading the records


class Change(NamedTuple):
    """A part that an algorithm changed itself while it ran, such as a counter or a cache."""
    before: str
    after: Part
    folder: ResultFolder | None  # where those runs went


# The latest changes in this process. They tell an algorithm that has run from one that was given other parameters.
changes: deque[Change] = deque(maxlen=1000)


def is_same_variable(one: Part, other: Part) -> bool:
    shares_value = one.value is other.value and not isinstance(one.value, (*SCALARS, tuple, frozenset))
    return one.name == other.name and (one.owner is other.owner or shares_value)


def digest_before(part: Part, some_changes: list[Change]) -> str:
    """The digest that the part had before these changes, so far as they lead up to its present value."""
    digest = part.digest
    for change in reversed(some_changes):
        if change.after.digest == digest and is_same_variable(change.after, part):
            digest = change.before
    return digest


@contextmanager
def noting_changes(algorithms: Algorithms, folder: ResultFolder | None) -> Iterator[Fingerprints]:
    """Gives the fingerprints, and notes at the end what has changed in them."""
    fingerprints = {key: fingerprint(algorithm) for key, algorithm in algorithms.items()}
    try:
        yield fingerprints
    finally:
        for key, algorithm in algorithms.items():
            before = {part.name: part.digest for part in fingerprints[key]}
            changed = [part for part in fingerprint(algorithm) if part.digest != before.get(part.name)]
            changes.extend([Change(before.get(part.name, ABSENT), part, folder) for part in changed])


def record_of(parts: list[Part], folder: ResultFolder, as_it_is: bool = False) -> Record:
    """A part's `digest` is from before this folder's runs changed it, and `initial` from before any runs did."""
    everywhere = [] if as_it_is else list(changes)
    here = [change for change in everywhere if change.folder is not None and change.folder.path == folder.path]
    return {'python': sys.implementation.cache_tag, 'assumed': False,
            'parts': {part.name: {'digest': digest_before(part, here), 'initial': digest_before(part, everywhere),
                                  'code': part.has_code, 'complete': part.complete} for part in parts}}


class Comparison(NamedTuple):
    """The names of parts, by how they compare with those that a folder has stored."""
    different: list[str]
    changed_by_runs: list[str]
    unknown: list[str]


def compare(stored: Record, ours: Record) -> Comparison:
    found = Comparison([], [], [])
    absent = {'digest': ABSENT, 'initial': ABSENT, 'code': False, 'complete': True}
    for name in ours['parts'] | stored['parts']:
        old, new = stored['parts'].get(name, absent), ours['parts'].get(name, absent)
        if stored['python'] != ours['python'] and (old['code'] or new['code']):
            found.unknown.append(name)
        elif old['digest'] != new['digest'] and old['initial'] != new['initial']:
            found.different.append(name)
        elif old['digest'] != new['digest']:
            found.changed_by_runs.append(name)
        elif not (old['complete'] and new['complete']):
            found.unknown.append(name)
    return found


def listed(names: list[str]) -> str:
    more = f' and {len(names) - 3} more' if len(names) > 3 else ''
    return ', '.join(map(repr, names[:3])) + more


class StoredAlgorithms:
    """A call's algorithms, held against a folder's algorithms.json."""

    def __init__(self, folder: ResultFolder, fingerprints: Fingerprints) -> None:
        self._folder = folder
        self._file = folder.path / ALGORITHMS
        self._ours = {key: record_of(parts, folder) for key, parts in fingerprints.items()}

    def check(self) -> None:
        """Raises ValueError if the folder has runs of another algorithm under one of our names."""
        self._merge()

    def store(self) -> list[str]:
        """Checks again, writes the file, and returns notices. The folder must be locked, and no run under way."""
        records, notices = self._merge()
        if records != self._read():
            write_atomically(self._file, json.dumps(records, indent=2).encode() + b'\n')
        return notices

    def _read(self) -> dict[str, Record]:
        return dict(json.loads(self._file.read_bytes())) if self._file.is_file() else {}

    def _merge(self) -> tuple[dict[str, Record], list[str]]:
        """What the file should hold, and the notices to give."""
        notices: list[str] = []
        try:
            records = self._read()
            for (flag, name), ours in self._ours.items():
                key = f'{flag}={name}'
                if not self._folder.has_runs(flag, name):
                    records[key] = ours
                    continue
                stored = records.setdefault(key, ours | {'assumed': True})
                notices += self._judge(flag, name, compare(stored, ours), stored['assumed'])
        except DAMAGE:
            raise ValueError(f'{self._file} is damaged; delete it to resume by the names of the algorithms') from None
        return records, notices

    def _judge(self, flag: str, name: str, found: Comparison, assumed: bool) -> Iterator[str]:
        folder = self._folder.path
        if found.different:
            raise ValueError(f'{folder} was made with another {flag} named {name}, which differs in '
                             f'{listed(found.different)}; it is left unchanged. Run into a new folder, or delete '
                             f'{self._file} if the difference changes no result')
        advice = 'if it has other code or parameters, run into a new folder'
        if assumed:
            yield f'{folder} has runs that know {name} by name alone; {advice}'
        if found.unknown:
            yield f'{folder}: {listed(found.unknown)} of {name} cannot be compared with what made its runs; {advice}'
        if found.changed_by_runs:
            yield (f'{folder}: {name} has changed {listed(found.changed_by_runs)} by running, and is taken to be the '
                   'same; if that changes its decisions, run into a new folder')


def doubt_about(folder: ResultFolder, flag: str, name: str, parts: list[Part]) -> str | None:
    """Why the folder's runs may not be those that this algorithm, as it is now, would make."""
    try:
        stored = json.loads((folder.path / ALGORITHMS).read_bytes())[f'{flag}={name}']
        if stored['assumed']:
            return 'its runs know that by name alone'
        found = compare(stored, record_of(parts, folder, as_it_is=True))
    except (OSError, *DAMAGE):
        return 'it has no fingerprint of that'
    if differing := found.different + found.changed_by_runs:
        return f'its own differs in {listed(differing)}'
    return f'{listed(found.unknown)} cannot be compared with its own' if found.unknown else None
