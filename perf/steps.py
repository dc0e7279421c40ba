"""Finds the commits at which a curve steps."""
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from counts import INSTRUCTIONS, MISPREDICTED, tolerance
from records import Entry, Record

TIME = 'milliseconds'
FIGURES = (TIME, INSTRUCTIONS, MISPREDICTED)
LEAST_STEP_IN_TIME = 0.1


class Change(NamedTuple):
    name: str
    figure: str
    before: Record
    after: Record
    ratio: float
    is_step: bool


def value_of(entry: Entry, figure: str) -> float | None:
    return entry.best if figure == TIME else entry.counts.get(figure)


def is_beyond(ratio: float, share: float) -> bool:
    return ratio > 1 + share or ratio < 1 / (1 + share)


def is_step_in_time(old: Entry, new: Entry, count_changes: list[Change]) -> bool:
    """Most rounds of one must beat all of the other. From one sitting to another, a count must bear that out."""
    ratio = new.best / old.best
    are_apart = new.best > median(old.milliseconds) or old.best > median(new.milliseconds)
    is_confirmed = any(change.is_step and (change.ratio > 1) == (ratio > 1) for change in count_changes)
    return are_apart and is_beyond(ratio, LEAST_STEP_IN_TIME) and (old.sitting == new.sitting or is_confirmed)


def changes_between(before: Record, after: Record, name: str) -> list[Change]:
    """There are none unless both have measured the same command."""
    old, new = before.measured().get(name), after.measured().get(name)
    if old is None or new is None or old.command != new.command:
        return []
    changes = []
    for figure in (INSTRUCTIONS, MISPREDICTED):
        if before.toolchain == after.toolchain and old.counts.get(figure) and new.counts.get(figure):
            ratio = new.counts[figure] / old.counts[figure]
            changes.append(Change(name, figure, before, after, ratio, is_beyond(ratio, tolerance(figure))))
    if old.best > 0:
        changes.insert(0, Change(name, TIME, before, after, new.best / old.best, is_step_in_time(old, new, changes)))
    return changes


def steps_in(records: list[Record], name: str) -> Iterator[Change]:
    having = [record for record in records if name in record.measured()]
    for before, after in zip(having, having[1:]):
        yield from (change for change in changes_between(before, after, name) if change.is_step)
