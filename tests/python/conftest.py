import csv
import io
import os
import shlex
import subprocess

import pytest


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    """Gives the command's rows, or with a status its message."""
    def run(arguments, status=0):
        # A command that is built with the sanitizers has their runtime in it, and must not get a second one.
        environment = {name: value for name, value in os.environ.items() if name != 'LD_PRELOAD'}
        done = subprocess.run([os.environ['EONSIM'], *shlex.split(arguments), '--format', 'csv'],
                              capture_output=True, encoding='utf-8', env=environment)
        assert done.returncode == status, done.stderr
        if status:
            return done.stderr.removeprefix('eonsim: ').strip()
        return list(csv.DictReader(io.StringIO(done.stdout)))
    return run
