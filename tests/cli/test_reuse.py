"""--reuse takes the runs that another folder has, and only those."""
import shutil
from pathlib import Path

from harness import DATA, MPI_ENV, MPIRUN, SMALL, Case, contents, needs_mpi, parse, stored, untimed

SWEEP = f'sweep {SMALL} --policy none,rb/rand --alpha 20 --beta-r 0 --replications 2'
POISSON = 'poisson --preset deeprmsa --requests 500 --warm-up 500 --replications 2'
LINE = 'from,to,km\nA,B,100\nB,C,{}\n'


def seconds_in(folder):
    """A run that is made again takes another time, so these tell which were taken."""
    return {row['seconds'] for row in parse(Path(folder, 'runs.csv').read_text())}


class Reuse(Case):
    def check_takes(self, arguments, count, **options):
        """It takes so many runs from the folder 'old', and prints and stores what a fresh study does."""
        for folder in ('new', 'fresh'):
            shutil.rmtree(folder, ignore_errors=True)
        done = self.eonsim(f'{arguments} --reuse old --out new --format csv', **options)
        self.assertIn(f'took {count} of', done.stderr)
        self.assertEqual(untimed(parse(done.stdout)), untimed(self.rows(f'{arguments} --out fresh')))
        self.assertEqual(stored('new'), stored('fresh'))
        return done.stderr

    def test_a_study_grows_by_a_seed_or_a_load(self):
        self.eonsim(f'{SWEEP} --out old')
        before = contents('old')
        self.check_takes(f'{SWEEP} --replications 3', 4)
        self.assertLess(seconds_in('old'), seconds_in('new'))
        self.check_takes(f'{SWEEP} --load 45,55 --summary', 4)
        self.check_takes(f'{SWEEP} --seed 2 --alpha 10,20', 2)
        self.assertEqual(contents('old'), before)

    def test_it_works_without_a_folder_of_its_own_and_in_a_dry_run(self):
        self.eonsim(f'{POISSON} --erlang 200 --out old')
        grown = f'{POISSON} --erlang 200,300'
        self.assertEqual(untimed(self.said(f'{grown} --reuse old', 'took 2 of the 4')), untimed(self.rows(grown)))
        self.assertIn('old has 2 of the 4', self.eonsim(f'{grown} --reuse old --dry-run').stderr)

    def test_other_settings_are_not_taken(self):
        self.eonsim(f'{POISSON} --out old')
        for change in ('--requests 501', '--warm-up 499', '--guard 0', '--cores 2', '--protection shared',
                       '--no-truncate', '--seed 3'):
            self.assertIn(change.split()[0], self.check_takes(f'{POISSON} {change}', 0))

    def test_columns_of_features_that_are_off_come_and_go(self):
        self.eonsim(f'{POISSON} --out old')
        wider = f'{POISSON} --physics reach,full-load --protection none,dedicated'
        self.check_takes(wider, 2)
        shutil.rmtree('old')
        shutil.move('new', 'old')
        self.check_takes(POISSON, 2)

    def test_an_input_counts_by_its_content(self):
        Path('moved').mkdir()
        Path('=a,b.csv').write_text(LINE.format(200))
        requests = 'poisson --requests 300 --warm-up 0 --slices 40 --erlang 20 --replications 2 --network'
        self.eonsim(f'''{requests} '"=a,b.csv"' --out old''')
        self.check_takes(f'''{requests} '"=a,b.csv"' --replications 3''', 2)
        shutil.rmtree('old')
        self.write(line_csv=LINE.format(200))
        self.eonsim(f'{requests} line.csv --out old')
        shutil.move('line.csv', 'moved')
        self.check_takes(f'{requests} moved/line.csv', 2)
        self.write(line_csv=LINE.format(5000))
        self.assertIn('--network', self.check_takes(f'{requests} line.csv', 0))

    def test_stopping_rules_and_shards_take_runs_too(self):
        self.eonsim(f'{POISSON} --replications 5 --out old')
        self.check_takes(f'{POISSON} --precision 0.2', 5)
        self.check_takes(f'{POISSON} --target-blocking 0.03', 2)
        self.check_takes(f'{POISSON} --replications 8 --shard 1/2', 3)

    def test_a_tuning_takes_its_grid_and_its_fresh_seeds(self):
        tune = f'tune {SMALL} --policy rb/rand --alpha 20 --replications 2 --fresh-seeds 3'
        self.eonsim(f'{tune} --beta-r 0 --out old')
        self.assertIn('runs that new/fresh-3 lacked', self.check_takes(f'{tune} --beta-r 0,900', 2))
        self.assertTrue(seconds_in('old/fresh-3') & seconds_in('new/fresh-3'))

    def test_runs_of_release_1_1_are_taken_only_if_they_still_hold(self):
        shutil.copytree(DATA / 'format-1-release-1.1', '.', dirs_exist_ok=True)
        commands = dict(line.split(': ') for line in Path('commands.txt').read_text().splitlines())
        for name, words in [('thresholds', 'may since have been corrected'), ('warm-up', '--warm-up'),
                            ('own-network', 'may since have been corrected')]:
            shutil.rmtree('old', ignore_errors=True)
            shutil.copytree(name, 'old')
            self.assertIn(words, self.check_takes(commands[name], 0))
        self.eonsim(f'{commands["own-network"]} --out old')
        self.check_takes(commands['own-network'], 0)  # that has checked only a sample
        shutil.rmtree('old')
        shutil.copytree('warm-up', 'old')
        self.check_takes(f'{commands["warm-up"]} --warm-up {stored("old")[0]["warm_up"]} --erlang 100', 2)

    def test_studies_below_the_folder_count_and_other_files_do_not(self):
        self.eonsim(f'{POISSON} --out old/a')
        self.eonsim(f'{POISSON} --seed 3 --out old/b/c')
        self.write(**{'old/manifest_json': 'of something else'})
        with open('old/a/runs.csv', 'a') as file:
            file.write('2,nsf')  # as while it is being written
        self.check_takes(f'{POISSON} --replications 5', 4)
        Path('old/a/runs.csv').write_text(Path('old/a/runs.csv').read_text().replace('\n0,', '\nx,'))
        self.refused(f'{POISSON} --reuse old', 'old/a/runs.csv:2')

    def test_the_other_model_gives_nothing_and_bad_folders_are_refused(self):
        self.eonsim(f'{SWEEP} --out old')
        self.assertIn("'eonsim sweep'", self.check_takes(POISSON, 0))
        self.refused(f'{SWEEP} --reuse nowhere --out never', '--reuse', 'nowhere')
        self.assertFalse(Path('never').exists())
        for flag in ('', '--dry-run'):
            self.refused(f'{SWEEP} --replications 3 --reuse old --out ./old {flag}', '--reuse', '--out')

    @needs_mpi
    def test_ranks_compute_only_the_rest(self):
        self.eonsim(f'{SWEEP} --out old')
        self.check_takes(f'{SWEEP} --replications 6', 4, launcher=MPIRUN, env=MPI_ENV)
        self.assertLess(seconds_in('old'), seconds_in('new'))
