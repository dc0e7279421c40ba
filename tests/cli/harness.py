"""Runs the program that $EONSIM names, as a user would."""
import csv
import io
import os
import re
import shlex
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

EONSIM = os.environ['EONSIM']
ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / 'tests/data'
SMALL = '--network nsfnet --dcs 3 --paths 2 --slices 80 --iterations 60 --t-start 20'
HOSTILE = ['<b>"x"', '=1+1', '50%_a', "`touch ran`'"]
MPIRUN = ['mpirun', '--allow-run-as-root', '--oversubscribe', '-n', '3']
# Open MPI never frees some of its memory.
MPI_ENV = {**os.environ, 'ASAN_OPTIONS': 'detect_leaks=0'}
needs_mpi = unittest.skipUnless(Path(EONSIM).with_name('eonsim-mpi.so').exists(), 'built without MPI')


def parse(text):
    return list(csv.DictReader(io.StringIO(text)))


def untimed(rows):
    return [{name: value for name, value in row.items() if not name.startswith('seconds')} for row in rows]


def stored(folder):
    return untimed(parse(Path(folder, 'runs.csv').read_text()))


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


class Case(unittest.TestCase):
    """Each test works in an empty folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def eonsim(self, arguments, status=0, launcher=(), **options):
        options = {'stdout': subprocess.PIPE, 'stderr': subprocess.PIPE, 'encoding': 'utf-8', **options}
        done = subprocess.run([*launcher, EONSIM, *shlex.split(arguments)], **options)
        if isinstance(done.stderr, str):  # it comes whenever a machine is slow
            done.stderr = re.sub(r'(?m)^eonsim: [^\n]* runs done[^\n]*\n', '', done.stderr)
        self.assertEqual(done.returncode, status, f'{arguments}\n{done.stderr}')
        return done

    def rows(self, arguments, **options):
        return parse(self.eonsim(f'{arguments} --format csv', **options).stdout)

    def refused(self, arguments, *words):
        done = self.eonsim(arguments, status=2)
        self.assertEqual(done.stdout, '')
        for word in words:
            self.assertIn(word, done.stderr, arguments)

    def start_until(self, arguments, folder, lines, launcher=()):
        """Returns the process, still running, once it has stored so many lines."""
        process = subprocess.Popen([*launcher, EONSIM, *shlex.split(arguments), '--out', folder],
                                   stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, encoding='utf-8')
        self.addCleanup(process.stderr.close)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        runs = Path(folder, 'runs.csv')
        while not runs.exists() or runs.read_bytes().count(b'\n') < lines:
            self.assertIsNone(process.poll(), 'it ended before it could be disturbed')
            time.sleep(0.001)
        return process

    def write(self, **texts):
        """A file for each keyword, whose last _ stands for a dot."""
        for name, text in texts.items():
            Path('.'.join(name.rsplit('_', 1))).write_text(text)

    def said(self, arguments, *words):
        """The rows of a command whose notices hold these words; without any, it must give no notice."""
        done = self.eonsim(f'{arguments} --format csv')
        for word in words:
            self.assertIn(word, done.stderr, arguments)
        if not words:
            self.assertEqual(done.stderr, '', arguments)
        return parse(done.stdout)

    def hostile_network(self):
        with open('hostile.csv', 'w', newline='') as file:
            ring = [[name, HOSTILE[k - 1], 300 + 100 * k] for k, name in enumerate(HOSTILE)]
            csv.writer(file).writerows([['from', 'to', 'km'], *ring])
        return '--network hostile.csv'
