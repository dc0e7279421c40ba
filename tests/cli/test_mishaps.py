"""What happens to batch jobs: edited inputs, full disks, closed streams and power cuts."""
import json
import os
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

from harness import DATA, EONSIM, SMALL, Case, stored

FAULTY = {**os.environ, 'LD_PRELOAD': os.environ['FAULTS']}


def limit_files(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


class Mishaps(Case):
    def test_an_input_that_is_edited_during_a_sweep_is_not_used(self):
        # Three recordings are more than are kept in memory, so each is read again.
        for name in 'abc':
            Path(name).write_text('time,from,to,gbps\n1,Paris,Rome,100\n')
        os.mkfifo('pipe')
        job = subprocess.Popen([EONSIM, *'sweep --traffic a,b,c,pipe --paths 1 --threads 1'.split()],
                               stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        self.addCleanup(job.kill)
        with open('pipe', 'w') as pipe:
            Path('a').write_text('time,from,to,gbps\n1,Paris,Rome,999999\n')
            pipe.write(Path('b').read_text())
        self.assertIn('a has changed', job.communicate(timeout=60)[1])
        self.assertEqual(job.returncode, 2)

    def test_only_the_files_that_are_read_count(self):
        self.eonsim('network --network nsfnet --export .')
        sweep = f'sweep {SMALL} --network . --out d'
        for text in ('one', 'two'):
            self.write(log=text)
            self.eonsim(sweep)
        self.write(links_csv=Path('links.csv').read_text() + '1,9,50\n')
        self.refused(sweep, 'has changed')

    def test_a_folder_of_inputs_that_version_1_0_hashed_still_resumes(self):
        shutil.copytree(DATA / 'format-1-folders', '.', dirs_exist_ok=True)
        self.assertTrue(json.loads(Path('sweep/manifest.json').read_text())['inputs']['ring'].startswith('crc64:'))
        self.said('sweep --config sweep.toml --out sweep', 'eonsim 1.0.0')
        self.eonsim('sweep --config sweep.toml --out new')
        self.assertEqual(stored('sweep'), stored('new'))

    def test_a_figure_is_whole_or_its_command_fails(self):
        self.eonsim('network --plot n.svg', status=1, preexec_fn=limit_files(9000))
        self.eonsim('poisson --requests 9 --replications 1 --paths 1 --out d', status=1, preexec_fn=limit_files(5000))
        self.assertEqual(list(Path().rglob('*.svg*')), [])

    def test_a_failed_export_can_be_tried_again(self):
        self.eonsim('network --export n', status=1, preexec_fn=limit_files(500))
        self.eonsim('network --export n')
        self.assertEqual(self.rows('network --network n')[0]['nodes'], '28')

    def test_an_error_on_closing_is_a_failure(self):
        for arguments, name in [(f'sweep {SMALL} --out d', 'runs.csv'), (f'simulate {SMALL} --trace t.csv', 't.csv'),
                                ('network --export n', 'links.csv')]:
            self.assertIn(name, self.eonsim(arguments, status=1, env={**FAULTY, 'FAIL_CLOSE': name}).stderr)

    def test_closed_streams_leave_the_stored_rows_alone(self):
        sweep = f'sweep {SMALL} --load 1:60:1 --format csv'
        self.eonsim(f'{sweep} --out d', status=1, launcher=['sh', '-c', 'exec "$@" >&- 2>&-', 'sh'])
        self.eonsim(f'{sweep} --out whole')
        self.assertEqual(stored('d'), stored('whole'))
        self.assertEqual(Path('d/.lock').read_text(), '')

    def test_a_finished_run_is_synced_while_the_next_goes_on(self):
        launcher = ['env', f'LD_PRELOAD={os.environ["FAULTS"]}', f'SYNC_LOG={os.path.abspath("log")}']
        sweep = f'sweep {SMALL} --iterations 1,1e8 --replications 1 --threads 1'
        job = self.start_until(sweep, 'd', 2, launcher=launcher)
        folder = os.path.realpath('d')
        wanted = f'{folder}/runs.csv {Path("d/runs.csv").stat().st_size}\n'
        for _ in range(300):
            if wanted in Path('log').read_text():
                break
            time.sleep(0.05)
        job.send_signal(signal.SIGKILL)
        self.assertIn(wanted, Path('log').read_text())
        self.assertRegex(Path('log').read_text(), f'manifest.json.new .*\n{folder} ')
