import json
import os
import resource
import shutil
import signal
from pathlib import Path

from harness import DATA, MPI_ENV, MPIRUN, SMALL, Case, contents, needs_mpi, parse, stored, untimed

SWEEP = f'sweep {SMALL} --policy none,rb/rand --alpha 20 --beta-r 0 --replications 3 --load 50,60'
POISSON = 'poisson --preset deeprmsa --requests 300 --warm-up 500'


class Store(Case):
    def long_sweep(self):
        """About two seconds of work in any build, so that it can be caught in the middle."""
        arguments = ('sweep --network nsfnet --dcs 3 --paths 2 --slices 80 --iterations 600 --policy none,rb/rand '
                     '--alpha 100 --beta-r 0 --threads 1')
        times = [float(row['seconds']) for row in self.rows(arguments)]
        return f'{arguments} --replications {max(30, int(1 / min(times)))}'

    def check_resumes(self, arguments, folder, **options):
        """The folder ends as an unbroken run's does, and what it held is not made again."""
        before = Path(folder, 'runs.csv').read_text().split('\n')[:-1]
        printed = self.rows(f'{arguments} --out {folder}', **options)
        self.assertEqual(untimed(printed), untimed(self.rows(f'{arguments} --out unbroken')))
        self.assertEqual(stored(folder), stored('unbroken'))
        after = Path(folder, 'runs.csv').read_text().splitlines()
        self.assertLess(len(before), len(after))
        self.assertLessEqual(set(before), set(after))

    def test_rows_are_the_same_with_and_without_a_folder(self):
        printed = untimed(self.rows(SWEEP))
        self.assertEqual(untimed(self.rows(f'{SWEEP} --out d')), printed)
        self.assertEqual(stored('d'), [{'run': str(run), **row} for run, row in enumerate(printed)])

    def test_a_grid_says_how_many_shards_it_can_keep_busy(self):
        self.assertEqual(self.eonsim('tune --dry-run --format csv').stdout, 'runs\n42000\n')
        self.assertEqual(json.loads(self.eonsim('tune --dry-run --format json').stdout)['rows'],
                         [{'runs': 42000, 'groups': 50}])
        self.assertNotIn('busy', self.eonsim(f'{POISSON} --precision 0.1 --dry-run').stderr)
        done = self.eonsim('tune --dry-run')
        self.assertEqual(done.stdout, '42000 runs\n')
        self.assertIn('at most 50 shards or ranks', done.stderr)
        tune = f'tune {SMALL} --alpha 20 --policy rb/rand --beta-r 0,0.1 --replications 2'
        said = [self.eonsim(f'{tune} --shard {k}/3 --out part-{k}').stderr for k in (1, 2, 3)]
        self.assertEqual(['is done' in text for text in said], [True, True, False])
        self.assertEqual(['this shard is empty' in text for text in said], [False, False, True])
        self.assertTrue(all('at most 2 shards' in text for text in said))
        self.assertEqual(self.rows('merge part-1 part-2 part-3 --out whole')[0]['runs'], '4')
        self.assertNotIn('empty', self.eonsim(f'{tune} --shard 2/2 --out half').stderr)

    def test_resumes_after_kills(self):
        sweep = self.long_sweep()
        for lines in (1, 10, 30):
            process = self.start_until(sweep, 'd', lines)
            process.kill()
            process.wait()
        self.check_resumes(sweep, 'd')

    def test_a_request_grid_resumes_after_a_kill(self):
        grid = 'poisson --preset deeprmsa --heuristic first-fit,best-fit --erlang 200,300 --requests 20000 --threads 1'
        seconds = min(float(row['seconds']) for row in self.rows(grid)) / 5
        grid += f' --replications {max(5, int(0.3 / seconds))}'
        process = self.start_until(grid, 'd', 4)
        process.kill()
        process.wait()
        self.check_resumes(grid, 'd')

    def test_ctrl_c_says_how_to_resume(self):
        sweep = self.long_sweep()
        process = self.start_until(sweep, 'd', 5)
        process.send_signal(signal.SIGINT)
        self.assertIn(f'eonsim {sweep} --out d', process.stderr.read())
        self.assertEqual(process.wait(), -signal.SIGINT)
        self.check_resumes(sweep, 'd')

    def test_resumes_from_a_line_torn_anywhere(self):
        for arguments in (SWEEP, f'{POISSON} --erlang 200,300', f'{POISSON} --target-blocking 0.05'):
            self.eonsim(f'{arguments} --out d')
            whole = Path('d/runs.csv').read_bytes()
            for length in (0, 9, len(whole) // 2, len(whole) - 1):
                Path('d/runs.csv').write_bytes(whole[:length])
                self.check_resumes(arguments, 'd')
            shutil.rmtree('d')
            shutil.rmtree('unbroken')

    def test_resumes_after_a_full_disk(self):
        sweep = self.long_sweep()
        done = self.eonsim(f'{sweep} --out d', status=1,
                           preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000)))
        self.assertIn('runs.csv', done.stderr)
        self.check_resumes(sweep, 'd')

    def test_a_folder_in_use_is_refused(self):
        sweep = self.long_sweep()
        self.start_until(sweep, 'd', 2).send_signal(signal.SIGSTOP)
        self.refused(f'{sweep} --out d', 'in use')

    def test_other_settings_or_inputs_are_refused_and_change_nothing(self):
        shutil.copy(DATA / 'modulations.csv', 'm.csv')
        arguments = f'{SWEEP} --modulations m.csv --out d'
        self.eonsim(arguments)
        before = contents('d')
        self.refused(f'{arguments} --guard 2', "--guard was '1', and is now '2'")
        self.refused(f'compare {SMALL} --out d', 'eonsim sweep')
        Path('m.csv').write_text('gbps,reach_km\n100,900\n')
        self.refused(arguments, 'm.csv has changed')
        self.assertEqual(contents('d'), before)

    def test_damage_and_later_formats_are_refused(self):
        self.eonsim(f'{SWEEP} --out d')
        Path('d/runs.csv').write_text(Path('d/runs.csv').read_text().replace('\n1,', '\n?,'))
        self.refused(f'{SWEEP} --out d', 'runs.csv:3')
        Path('d/manifest.json').write_text(json.dumps({'format': 99}))
        self.refused(f'{SWEEP} --out d', 'format 99')

    def test_folders_of_format_1_open(self):
        shutil.copytree(DATA / 'format-1', '.', dirs_exist_ok=True)
        for command in ('sweep', 'poisson'):
            with self.subTest(command):
                before = Path(command, 'runs.csv').read_text()
                printed = self.rows(f'{command} --config {command}.toml --out {command}')
                self.assertEqual(Path(command, 'runs.csv').read_text(), before)
                times = [sum(float(row['seconds']) for row in rows) for rows in (printed, parse(before))]
                self.assertAlmostEqual(*times)
                self.eonsim(f'{command} --config {command}.toml --out new-{command}')
                old = stored(command)
                self.assertEqual([{name: row[name] for name in old[0]} for row in stored(f'new-{command}')], old)
                Path(command, 'runs.csv').write_text(''.join(before.splitlines(True)[:3]))
                self.eonsim(f'{command} --config {command}.toml --out {command}')
                self.assertEqual(stored(command), old)

    def test_merged_shards_equal_one_run(self):
        for shard in (1, 2, 3):
            self.eonsim(f'{SWEEP} --shard {shard}/3 --out part{shard}')
        self.refused('merge part1 part3 --out d', '4 of the 12 runs')
        self.eonsim('merge part3 part1 part2 --out d')
        merged = stored('d')
        self.assertEqual(untimed(self.rows(f'{SWEEP} --out d')), untimed(self.rows(f'{SWEEP} --out one')))
        self.assertEqual(merged, stored('one'))

    def test_a_shard_says_that_it_draws_no_plot(self):
        self.said('poisson --preset deeprmsa --requests 100 --shard 1/2 --out part --plot p.svg', '--plot is not used')

    def test_merging_into_a_folder_with_other_columns_is_refused(self):
        study = 'poisson --network nsfnet --requests 500 --warm-up 100 --replications 2'
        before = self.rows(f'{study} --out fewer')
        self.eonsim(f'{study} --protection None --out more')
        self.refused('merge more --out fewer', 'other columns')
        self.assertEqual(self.rows(f'{study} --out fewer'), before)

    @needs_mpi
    def test_resumes_after_a_killed_rank(self):
        sweep = self.long_sweep()
        noting_pid = ['sh', '-c', 'echo $$ > rank$OMPI_COMM_WORLD_RANK; exec "$0" "$@"']
        for rank in (1, 0):
            lines = len(stored('d')) + 5 if rank == 0 else 5
            job = self.start_until(sweep, 'd', lines, launcher=MPIRUN + noting_pid)
            os.kill(int(Path(f'rank{rank}').read_text()), signal.SIGKILL)
            job.stderr.read()
            self.assertNotEqual(job.wait(), 0)
            # The other ranks may have finished the grid before the launcher stopped them.
            Path('d/runs.csv').write_text(''.join(Path('d/runs.csv').read_text().splitlines(True)[:lines + 10]))
        self.check_resumes(sweep, 'd', launcher=MPIRUN, env=MPI_ENV)
