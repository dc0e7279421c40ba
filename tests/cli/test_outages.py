"""'outages' stores, resumes and shares out its runs like any other study."""
from pathlib import Path

from harness import MPI_ENV, MPIRUN, SMALL, Case, needs_mpi, parse

OUTAGES = f'outages {SMALL} --policy none,rb/rand --alpha 10 --replications 3'
RUNS = 2 * 3 * 22  # policies, seeds and the links of NSFNET


def runs_file(folder):
    [file] = Path(folder).glob('runs/outages-link-*/runs.csv')
    return file


class Outages(Case):
    def setUp(self):
        super().setUp()
        self.expected = self.rows(OUTAGES)

    def test_it_makes_only_the_runs_that_its_folder_lacks(self):
        self.assertEqual(self.rows(f'{OUTAGES} --out kept'), self.expected)
        whole = runs_file('kept').read_text()
        self.assertEqual(len(parse(whole)), RUNS)
        header, first, *others = whole.splitlines()
        planted = first.rpartition(',')[0] + ',0.999'
        runs_file('kept').write_text('\n'.join([header, planted, *others[:30]]) + '\n')
        self.assertGreater(float(self.rows(f'{OUTAGES} --out kept')[0]['outage_unserved']), 0.999 / 3)
        self.assertEqual(runs_file('kept').read_text().splitlines(), [header, planted, *others])

    def test_a_folder_takes_other_settings_and_other_commands_too(self):
        self.eonsim(f'{OUTAGES} --load 70 --out kept')
        self.assertEqual(self.rows(f'{OUTAGES} --out kept'), self.expected)
        self.eonsim(f'simulate {SMALL} --out kept')
        self.assertEqual(len(list(Path('kept/runs').iterdir())), 2)

    def test_the_map_shows_what_a_failure_adds_to_the_healthy_loss(self):
        lost = {row['failure']: float(row['outage_unserved'])
                for row in self.rows(f'outages {SMALL} --replications 1 --start 21 --duration 30 --out kept')}
        self.eonsim(f'simulate {SMALL} --replications 1 --trace trace.csv')
        window = parse(Path('trace.csv').read_text())[20:50]
        rejected, flow = (sum(float(row[name]) for row in window) for name in ('rejected_gbps', 'flow_gbps'))
        rows = parse(Path('kept/figures/outages-link-1.csv').read_text())
        drawn = [float(row['heat']) for row in rows if row['heat']]
        for heat, loss in zip(sorted(drawn), sorted(lost.values()), strict=True):
            self.assertAlmostEqual(heat, 100 * (loss - rejected / flow))

    def test_merged_shards_give_the_whole_study(self):
        for number in (1, 2):
            self.assertEqual(self.eonsim(f'{OUTAGES} --shard {number}/2 --out part-{number}').stdout, '')
        self.refused('merge part-1 --out whole', f'{RUNS // 2} of the {RUNS} runs')
        self.assertEqual(self.rows('merge part-1 part-2 --out whole')[0]['runs'], str(RUNS))
        self.assertEqual(self.rows(f'{OUTAGES} --out whole'), self.expected)

    @needs_mpi
    def test_ranks_give_the_same_table(self):
        self.assertEqual(self.rows(f'{OUTAGES} --out kept', launcher=MPIRUN, env=MPI_ENV), self.expected)
