"""Draws the records as one page of HTML, which needs no other file and no script."""
import math
from html import escape

from records import RUN, Record
from steps import FIGURES, Change, steps_in, value_of
from times import LAMBDAS

STYLE = """
body { font: 15px/1.4 system-ui, sans-serif; color: #222; max-width: 1000px; margin: 1.5em auto; padding: 0 1em }
table { border-collapse: collapse } th, td { padding: 2px 10px; text-align: left; border-top: 1px solid #ddd }
svg text { font-size: 12px; fill: #444 } .grid { stroke: #ddd } .slower { color: #b34700 } .faster { color: #00698f }
"""
DASHES = ['none', '7 3', '2 3']
SLOWER, FASTER = '#b34700', '#00698f'
MOST_LABELS = 12


def colour_of(position: int, count: int) -> str:
    """Older commits are warm and light, and newer ones cold and dark."""
    age = 1 - position / (count - 1) if count > 1 else 0
    return f'hsl({220 - 190 * age:.0f},70%,{28 + 20 * age:.0f}%)'


def round_step(highest: float) -> float:
    """Of an axis with three to six marks."""
    power = 10.0 ** math.floor(math.log10(highest / 3))
    return max(step * power for step in (1, 2, 5) if step * power <= highest / 3 * 1.001)


def title_of(record: Record) -> str:
    return escape(f'{record.label}: {record.subject}')


def lambda_chart(records: list[Record]) -> str:
    curves = [(record, sorted((entry.paths, entry.best) for entry in record.measured().values() if entry.paths))
              for record in records]
    curves = [(record, points) for record, points in curves if points]
    if not curves:
        return '<p>No commit has these times.</p>'
    highest = max(time for _, points in curves for _, time in points)
    step = round_step(highest)
    marks = math.ceil(highest / step)
    left, right, top, bottom = 60, 720, 15, 285

    def x_of(paths: float) -> float:
        return left + (right - left) * (paths - LAMBDAS[0]) / (LAMBDAS[-1] - LAMBDAS[0])

    def y_of(time: float) -> float:
        return bottom - (bottom - top) * time / (marks * step)

    parts = [f'<text x="{x_of(paths):.0f}" y="{bottom + 18}" text-anchor="middle">{paths}</text>'
             for paths in LAMBDAS[::5]]
    for mark in range(marks + 1):
        y = y_of(mark * step)
        parts.append(f'<line class="grid" x1="{left}" x2="{right}" y1="{y:.1f}" y2="{y:.1f}"/>'
                     f'<text x="{left - 8}" y="{y + 4:.1f}" text-anchor="end">{mark * step:g}</text>')
    labelled = {round(k * (len(curves) - 1) / (MOST_LABELS - 1)) for k in range(MOST_LABELS)}
    legend_y = top + 5
    for position, (record, points) in enumerate(curves):
        pen = (f'fill="none" stroke="{colour_of(position, len(curves))}" stroke-width="2" '
               f'stroke-dasharray="{DASHES[(len(curves) - 1 - position) % len(DASHES)]}"')
        course = ' '.join(f'{x_of(paths):.1f},{y_of(time):.1f}' for paths, time in points)
        parts.append(f'<polyline {pen} points="{course}"><title>{title_of(record)}</title></polyline>')
        if position in labelled:
            parts.append(f'<path {pen} d="M{right + 20} {legend_y}h30"/>'
                         f'<text x="{right + 58}" y="{legend_y + 4}">{escape(record.label)}</text>')
            legend_y += 20
    parts.append(f'<text x="{(left + right) / 2}" y="{bottom + 38}" text-anchor="middle">λ, the candidate paths</text>'
                 f'<text transform="translate(16 {(top + bottom) / 2}) rotate(-90)" text-anchor="middle">'
                 'time of a run, ms</text>')
    return f'<svg viewBox="0 0 900 330" width="900" role="img">{"".join(parts)}</svg>'


def short_number(value: float) -> str:
    return f'{value / 1e6:.4g} M' if value >= 1e6 else f'{value:.4g}' if value < 1e3 else f'{value:,.0f}'


def curve_over_commits(records: list[Record], name: str, figure: str, steps: list[Change]) -> str:
    """Its axis starts at zero, and its last value is written beside it."""
    values = [value_of(record.measured()[name], figure) if name in record.measured() else None for record in records]
    highest = max(filter(None, values), default=0)
    if highest == 0:
        return ''
    ratio_of_step = {step.after.commit: step.ratio for step in steps if step.figure == figure}
    points, dots = [], []
    for position, (record, value) in enumerate(zip(records, values)):
        if value is None:
            continue
        x, y = 6 + 158 * position / max(len(records) - 1, 1), 38 - 32 * value / highest
        points.append(f'{x:.1f},{y:.1f}')
        ratio = ratio_of_step.get(record.commit)
        look = 'r="2" fill="#555"' if ratio is None else f'r="4" fill="{SLOWER if ratio > 1 else FASTER}"'
        dots.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" {look}>'
                    f'<title>{short_number(value)} at {title_of(record)}</title></circle>')
        last = f'<text x="174" y="{y + 4:.1f}">{short_number(value)}</text>'
    return (f'<svg width="235" height="44" role="img"><path class="grid" d="M6 38h158"/>'
            f'<polyline fill="none" stroke="#555" points="{" ".join(points)}"/>{"".join(dots)}{last}</svg>')


def table_of(headings: list[str], rows: list[list[str]]) -> str:
    lines = [''.join(f'<th>{heading}</th>' for heading in headings)]
    lines += [''.join(f'<td>{cell}</td>' for cell in row) for row in rows]
    return '<table>' + ''.join(f'<tr>{line}</tr>\n' for line in lines) + '</table>'


def table_of_steps(steps: list[Change]) -> str:
    """A row for each commit and scenario, from the newest commit on."""
    cells: dict[tuple[str, str], dict[str, str]] = {}
    for step in sorted(steps, key=lambda one: -one.after.depth):
        skipped = step.after.depth - step.before.depth - 1
        where = title_of(step.after)
        if skipped > 0:
            where = f'{escape(step.after.label)}, or one of the {skipped} before it, since {escape(step.before.label)}'
        cells.setdefault((where, step.name), {})[step.figure] = (
            f'<span class="{"slower" if step.ratio > 1 else "faster"}">{step.ratio - 1:+.1%}</span>')
    rows = [[where, escape(name.removeprefix('scenario/')), *(own.get(figure, '') for figure in FIGURES)]
            for (where, name), own in cells.items()]
    return table_of(['commit', 'scenario', *FIGURES], rows) if rows else '<p>No curve steps.</p>'


def section_of(machine: str, records: list[Record]) -> str:
    built = [record for record in records if record.toolchain]
    names = [f'{RUN}/lambda:{paths}' for paths in (LAMBDAS[0], LAMBDAS[-1])]
    names += dict.fromkeys(name for record in reversed(built) for name, entry in record.measured().items()
                           if entry.paths is None)
    steps_of_name = {name: list(steps_in(built, name)) for name in names}
    curves = [[escape(name.removeprefix('scenario/')),
               *(curve_over_commits(built, name, figure, steps) for figure in FIGURES)]
              for name, steps in steps_of_name.items()]
    commits = [[escape(record.label), escape(record.commit[:7]), escape(record.date[:10]), escape(record.subject),
                escape(record.toolchain or 'does not build')] for record in records]
    return f"""<h2>{escape(machine)}</h2>
<h3>Time against λ</h3>
{lambda_chart(built)}
<h3>Each scenario over the commits</h3>
<p>The oldest commit is on the left. A large dot is a step, to <span class="slower">slower</span> or
<span class="faster">faster</span>. Point at a dot to see its commit.</p>
{table_of(['scenario', *FIGURES], curves)}
<h3>Steps</h3>
{table_of_steps([step for steps in steps_of_name.values() for step in steps])}
<h3>Commits</h3>
{table_of(['label', 'commit', 'date', 'subject', 'toolchain'], commits)}
"""


def page_of(records_of_machine: dict[str, list[Record]]) -> str:
    sections = ''.join(section_of(machine, records) for machine, records in records_of_machine.items())
    return f"""<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>The speed of eonsim over commits</title><style>{STYLE}</style>
<h1>The speed of eonsim over commits</h1>
<p>Times are the best of several rounds on one thread. They drift with the machine, and the counts do not.</p>
{sections}</html>
"""
