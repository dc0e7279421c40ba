"""Runs a case in eonsim and in the reference, and lists what differs."""
import csv
import io
import os
import shlex
import subprocess
from dataclasses import replace

from .admission import IllegalChoice
from .files import path_name, write_scenario, write_traffic
from .simulator import Simulator
from .trace import BadTrace, read_trace

TOLERANCE = 1e-9
GSNR_TOLERANCE_DB = 0.02
TIMEOUT_SECONDS = 120

# These results are printed only under some settings, and must be absent under the others.
OPTIONAL_COLUMNS = ['gsnr_db', 'dropped', 'availability', 'overbuild']


class RunFailed(Exception):
    """eonsim crashed, hung or refused a case."""


def run_eonsim(folder, flags):
    """Returns the row of results. The command is added to the folder's commands.sh, so that it can be repeated."""
    command = [os.path.abspath(os.environ['EONSIM']), 'poisson', *flags, '--threads=1', '--format=csv']
    with open(folder / 'commands.sh', 'a') as file:
        print(shlex.join(command), file=file)
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, errors='replace', timeout=TIMEOUT_SECONDS)
    except subprocess.TimeoutExpired:
        raise RunFailed(f'no end after {TIMEOUT_SECONDS} s with {flags[-1]}') from None
    if done.returncode != 0:
        last_message = done.stderr.strip().rpartition('\n')[2]
        raise RunFailed(f'exit {done.returncode} with {flags[-1]}, after {last_message!r}')
    row, = csv.DictReader(io.StringIO(done.stdout))
    return row


def cell_agrees(column, cell, expected):
    if expected is None or cell == '':
        return expected is None and cell == ''
    return abs(float(cell) - expected) <= (GSNR_TOLERANCE_DB if column == 'gsnr_db' else TOLERANCE)


def result_differences(row, expected):
    """Compares eonsim's row of results with the reference's columns. A missing column is a difference too."""
    found = [f'{column} should not be printed' for column in OPTIONAL_COLUMNS
             if column in row and column not in expected]
    for column, value in expected.items():
        if column not in row:
            found.append(f'{column} is missing')
        elif not cell_agrees(column, row[column], value):
            found.append(f'{column}: eonsim {row[column] or None}, reference {value}')
    return found


def describe(outcome, channel):
    if not channel:
        return outcome
    return f'{outcome} on {path_name(channel.path)}, {channel.width} slices from {channel.first}'


def trace_differences(trace, requests, decisions):
    """Returns the first request that differs, since all that follow it meet another network."""
    for number, (row, request, decision) in enumerate(zip(trace, requests, decisions, strict=True)):
        if row.request != request:
            return [f'request {number}: the trace has {row.request} for {request}']
        placement = decision.placement
        channel = placement.channel if placement else None
        if (row.outcome, row.channel) != (decision.outcome, channel):
            return [f'request {number}: eonsim {describe(row.outcome, row.channel)}; '
                    f'reference {describe(decision.outcome, channel)}']
        if row.gsnr_db is not None and not cell_agrees('gsnr_db', row.gsnr_db, placement.gsnr_db):
            return [f'request {number}: eonsim {row.gsnr_db} dB; reference {placement.gsnr_db} dB']
    return []


def run_three_ways(case, folder):
    """Returns eonsim's row of results for each way to run a case. A trace or a replay may make it take another loop."""
    scenario = write_scenario(case, folder)
    traffic = write_traffic(case, folder)
    return {'without a trace': run_eonsim(folder, scenario + traffic),
            'with a trace': run_eonsim(folder, scenario + traffic + ['--trace=trace.csv']),
            'replaying the trace': run_eonsim(folder, scenario + ['--replay=trace.csv'])}


def differences(case, folder):
    """Returns a sentence for each difference, and leaves the case's files in the folder. It may raise TooClose."""
    try:
        rows = run_three_ways(case, folder)
        trace = read_trace(case, folder / 'trace.csv')
    except (RunFailed, BadTrace) as error:
        return [str(error)]

    if not case.requests:
        case = replace(case, requests=[row.request for row in trace])
    simulator = Simulator(case, [row.channel for row in trace] if case.settings.is_audited else None)
    try:
        simulator.run()
    except IllegalChoice as error:
        number = len(simulator.decisions)
        return [f'request {number}: eonsim {describe("carried", trace[number].channel)}, but {error}']

    found = trace_differences(trace, case.requests, simulator.decisions)
    expected = simulator.totals.columns()
    for run, row in rows.items():
        found += [f'{run}, {difference}' for difference in result_differences(row, expected)]
    return found
