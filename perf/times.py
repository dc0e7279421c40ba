"""Times a program. A machine's speed drifts, so only times that were taken in turns can be compared closely."""
import json
import resource
import statistics
from pathlib import Path

from counts import output_of
from scenarios import command

LAMBDAS = range(5, 31)


def cpu_seconds(program: Path, scenario: str, folder: Path) -> float:
    """Of the whole process."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output_of(command(program, scenario), folder)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def command_of_runs(paths: int) -> str:
    return f'simulate --paths {paths} --replications 5'


def seconds_of_a_run(program: Path, paths: int, folder: Path) -> float:
    """The default scenario, without building its paths."""
    arguments = [str(program), *command_of_runs(paths).split(), '--threads', '1', '--format', 'json']
    return statistics.fmean(row['seconds'] for row in json.loads(output_of(arguments, folder))['rows'])
