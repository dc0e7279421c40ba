"""A sitting builds and counts some commits, one by one, and then times them in turns."""
import json
import shutil
import subprocess
import sys
from dataclasses import dataclass
from datetime import datetime, timezone
from pathlib import Path

from checkout import ROOT, Failure, build, commit_of, digest_of, has_changed_sources, toolchain, unpack
from counts import Crashed, Figures, Refused, attempt_all
from records import RUN, Entry, Record, save
from scenarios import SCENARIOS
from times import LAMBDAS, command_of_runs, cpu_seconds, seconds_of_a_run


@dataclass
class Plan:
    folder: Path  # of the records
    inputs: Path
    scenarios: list[str]
    rounds: int
    times_again: bool
    counts_of_gate: Path | None

    def open_entries(self, record: Record) -> list[Entry]:
        """Those that still need a time, with any counts that they have. One whose command has changed starts anew."""
        wanted = [Entry(RUN, paths, command_of_runs(paths)) for paths in LAMBDAS]
        wanted += [Entry(name, None, SCENARIOS[name]) for name in self.scenarios]
        known = {(entry.name, entry.command): entry for entry in record.entries.values()}
        entries = [known.get((entry.name, entry.command), entry) for entry in wanted]
        return [entry for entry in entries if not entry.is_refused and (self.times_again or not entry.milliseconds)]

    def known_counts(self, program: Path) -> dict[str, Figures]:
        """The gate's, if it has counted this very program."""
        saved = json.loads(self.counts_of_gate.read_bytes()) if self.counts_of_gate else {}
        return dict(saved['scenarios']) if saved.get('program') == digest_of(program) else {}


def note_failure(record: Record, entry: Entry, error: Failure) -> None:
    """A refusal is final. Anything else is tried again the next time."""
    entry.is_refused = isinstance(error, Refused)
    if not entry.is_refused:
        print(f'{record.label}: {error}', file=sys.stderr)


def count(record: Record, program: Path, plan: Plan) -> list[Entry]:
    """Returns the entries that are ready to be timed."""
    if record.toolchain != toolchain(program.parent):
        record.toolchain = toolchain(program.parent)
        record.entries = {}
    entries = plan.open_entries(record)
    record.entries |= {entry.name: entry for entry in entries}
    uncounted = [entry for entry in entries if entry.paths is None and not entry.counts]
    known = plan.known_counts(program)
    outcomes = attempt_all(program, [entry.scenario for entry in uncounted if entry.scenario not in known], plan.inputs)
    for entry in uncounted:
        outcome = known.get(entry.scenario) or outcomes[entry.scenario]
        if isinstance(outcome, Failure):
            note_failure(record, entry, outcome)
        else:
            entry.counts = {name: value for name, value in outcome.items() if name != 'results'}
    return [entry for entry in entries if entry.paths is not None or entry.counts]


def time_in_turns(work: list[tuple[Record, Path, Entry]], plan: Plan) -> None:
    """The commits take turns at each entry, so that a slow spell of the machine hits them all."""
    sitting = datetime.now(timezone.utc).isoformat()
    for _, _, entry in work:
        entry.sitting = sitting
        entry.milliseconds = []
    work = sorted(work, key=lambda item: item[2].name)
    for turn in range(plan.rounds):
        work = [item for item in reversed(work) if len(item[2].milliseconds) == turn]
        for record, program, entry in work:
            try:
                seconds = (cpu_seconds(program, entry.scenario, plan.inputs) if entry.paths is None
                           else seconds_of_a_run(program, entry.paths, plan.inputs))
                entry.milliseconds.append(round(1000 * seconds, 4))
            except (Refused, Crashed) as error:
                entry.milliseconds = []
                note_failure(record, entry, error)


def hold_sitting(records: list[Record], plan: Plan) -> None:
    """An interruption loses only the times. The builds are kept until then, and removed afterwards."""
    trees = []
    work = []
    for record in records:
        print(f'{record.label}: {record.subject}', file=sys.stderr)
        is_checked_out = record.commit == commit_of('HEAD') and not has_changed_sources()
        trees.append(ROOT if is_checked_out else unpack(record.commit, prefix='history-'))
        try:
            program = build(trees[-1])
        except (subprocess.CalledProcessError, FileNotFoundError):
            print(f'{record.label} does not build, and is left out', file=sys.stderr)
        else:
            work += [(record, program, entry) for entry in count(record, program, plan)]
        save(record, plan.folder)
    time_in_turns(work, plan)
    for record in records:
        save(record, plan.folder)
    for tree in trees:
        if tree != ROOT:
            shutil.rmtree(tree)
