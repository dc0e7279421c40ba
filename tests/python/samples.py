import os
import subprocess
import sys
import textwrap
from pathlib import Path

FLOWS = dict(network='nsfnet', dcs=3, paths=2, slices=80, iterations=120, t_start=20)
REQUESTS = dict(preset='deeprmsa', requests=1500, warm_up=700, erlang=300)


def flags(settings):
    return ' '.join(f'--{name.replace("_", "-")} {value}' for name, value in settings.items())


def results(columns, row=None):
    """A run's results, or all runs', but for the time taken."""
    names = ['bbp', 'unserved', 'relocations', 'setups', 'blocking', 'bandwidth_blocking', 'spectrum_use', 'fragmented']
    found = {name: columns[name] if row is None else columns[name][row] for name in names if name in columns}
    assert len(found) == 4
    return {name: value.tolist() if hasattr(value, 'tolist') else value for name, value in found.items()}


def first_fit(request):
    for path in range(request.paths):
        if channel := request.first_fit(path, request.needs(path)):
            return channel


def run_python(program, *arguments, **environment):
    """What a program prints in a new interpreter. It must end well, and print no error."""
    done = subprocess.run([sys.executable, '-c', textwrap.dedent(program), *arguments], capture_output=True, text=True,
                          env=os.environ | environment, timeout=300)
    assert (done.returncode, done.stderr) == (0, '')
    return done.stdout


def snapshot():
    """Everything in the working folder: each file's content and time, and None for each folder."""
    return {path: (path.read_bytes(), path.stat().st_mtime_ns) if path.is_file() else None
            for path in Path().rglob('*')}
