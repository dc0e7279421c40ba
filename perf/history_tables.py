"""The records as CSV, and the changes between two of them as Markdown."""
import csv
import io

from counts import INSTRUCTIONS, MISPREDICTED, WORK
from records import Record
from steps import FIGURES, changes_between

COUNTS = (INSTRUCTIONS, MISPREDICTED, *WORK)


def csv_of(records_of_machine: dict[str, list[Record]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator='\n')
    writer.writerow(['commit', 'scenario', 'paths', 'machine', 'date', 'milliseconds', 'slowest_milliseconds',
                     *(name.replace(' ', '_') for name in COUNTS)])
    for machine, records in records_of_machine.items():
        for record in records:
            writer.writerows([record.commit, entry.scenario, entry.paths, machine, record.date, entry.best,
                              max(entry.milliseconds), *map(entry.counts.get, COUNTS)]
                             for entry in record.measured().values())
    return text.getvalue()


def changes_of(before: Record, after: Record) -> str:
    """It holds no text from the commits, which a pull request's author could choose."""
    heading = f'### Speed of {after.commit[:7]} against {before.commit[:7]}'
    if not before.measured() or not after.measured():
        return f'{heading}\n\nOne of the two could not be measured.\n'
    lines = [heading, '', 'A step is in bold, and a cell is empty if only one of the two has that figure.', '',
             f'| scenario | {" | ".join(FIGURES)} |', '|---|' + '--:|' * len(FIGURES)]
    for name, entry in after.measured().items():
        if entry.paths is not None and entry.paths % 5 != 0:
            continue
        cells = {change.figure: f'**{change.ratio - 1:+.1%}**' if change.is_step else f'{change.ratio - 1:+.1%}'
                 for change in changes_between(before, after, name)}
        lines.append(f'| {name.removeprefix("scenario/")} | {" | ".join(cells.get(one, "") for one in FIGURES)} |')
    return '\n'.join(lines) + '\n'
