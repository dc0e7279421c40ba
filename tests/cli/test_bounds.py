"""--bound and --allocator preemptive in the commands."""
import math
import os
import re
import statistics
from pathlib import Path

from harness import MPI_ENV, MPIRUN, Case, needs_mpi, parse, untimed

FLOWS = '--network nsfnet --dcs 3 --paths 2 --slices 60 --load 20 --iterations 12 --t-start 5 --replications 2'
REQUESTS = 'poisson --preset ptrnet-40 --paths 2 --requests 600 --warm-up 300 --replications 2'


class Bounds(Case):
    def test_new_columns_come_after_all_others_and_change_none(self):
        for command, added in [
                (f'simulate {FLOWS}', ['unserved_bound']), (f'compare {FLOWS} --policy rb/rand', ['unserved_bound']),
                (f'sweep {FLOWS} --physics full-load', ['unserved_bound']),
                (f'sweep {FLOWS} --bands C+L --baseline guard=0', ['unserved_bound', 'unserved_bound_ci']),
                (f'{REQUESTS} --protection dedicated --baseline guard=1', ['blocking_bound', 'blocking_bound_ci'])]:
            plain, bounded = untimed(self.rows(command)), untimed(self.rows(f'{command} --bound'))
            self.assertEqual(list(bounded[0]), list(plain[0]) + added)
            self.assertEqual([{name: row[name] for name in plain[0]} for row in bounded], plain)

    def test_all_algorithms_share_a_bound_that_is_lower_under_a_policy(self):
        rows = self.rows(f'sweep {FLOWS} --allocator tdrsa,adaptive,preemptive --policy none,rb/rand,static --bound')
        bounds = {(row['seed'], row['policy'] != 'none', row['unserved_bound']) for row in rows}
        self.assertEqual(len(bounds), 4)
        staying, moving = (float(bound) for seed, _, bound in sorted(bounds) if seed == '1')
        self.assertTrue(0 < moving < staying)
        for row in rows:
            self.assertLess(float(row['unserved_bound']), float(row['unserved']))
            self.assertEqual(float(row['preemptions']) > 0, row['allocator'] == 'preemptive')
        for flags in ('--trace t.csv', '--profile'):
            self.assertEqual(float(self.rows(f'simulate {FLOWS} --bound {flags}')[0]['unserved_bound']), staying)

    def test_people_see_a_bound_rounded_down(self):
        command = f'simulate {FLOWS} --bound --replications 8'
        shown = [line.split()[-1] for line in self.eonsim(command).stdout.splitlines() if line.startswith('   ')]
        self.assertEqual(shown, [f'{math.floor(1e5 * float(row["unserved_bound"])) / 1e3:.3f}'
                                 for row in self.rows(command)])

    def test_people_are_told_that_preemption_interrupts_traffic(self):
        for command in ('simulate', 'sweep', 'sweep --summary', 'sweep --baseline allocator=tdrsa',
                        'compare --policy rb/rand', 'beyond', 'lambda', 'outages --kind dc'):
            shown = ' '.join(self.eonsim(f'{command} {FLOWS} --allocator preemptive').stdout.split())
            self.assertIn('interrupts carried traffic', shown, command)
        self.assertNotIn('preemptions', self.rows(f'sweep {FLOWS} --allocator tdrsa,adaptive')[0])

    def test_the_load_bound_is_shared_and_the_same_from_a_folder(self):
        search = f'{REQUESTS} --heuristic first-fit,repack --target-blocking 0.02 --bound'
        rows = self.rows(f'{search} --out kept')
        [bound] = {row['erlang_bound'] for row in rows}
        self.assertLess(max(float(row['erlang']) for row in rows), float(bound))
        self.assertGreater(float(self.rows(f'{REQUESTS} --erlang {bound} --bound')[0]['blocking_bound']), 0.02)
        self.assertEqual(self.rows(f'{search} --out kept'), rows)

    def test_a_load_bound_names_its_warm_up_if_that_follows_the_load(self):
        self.write(link_csv='from,to,km\nA,B,100\n')
        link = 'poisson --network link.csv --bidirectional --widths 1 --slices 100 --requests 1000 --replications 1'
        done = self.eonsim(f'{link} --erlang 50 --target-blocking 0.02 --bound')
        load, warm_up = re.search(r'erlang_bound (\S+) is proved for --warm-up (\d+)', done.stderr).groups()
        higher = ','.join(str(float(load) * factor) for factor in (1, 1.02, 1.06, 1.2))
        for row in self.rows(f'{link} --warm-up {warm_up} --erlang {higher}'):
            self.assertGreater(float(row['blocking']), 0.02)
        self.said(f'{link} --erlang 50 --target-blocking 0.02 --bound --warm-up {warm_up}')

    def test_shards_and_reuse_give_the_same_bounds(self):
        for grid in (f'sweep {FLOWS} --allocator tdrsa,preemptive --bound', f'{REQUESTS} --erlang 300,400 --bound'):
            name = grid.split()[0]
            whole = untimed(self.rows(grid))
            for shard in (1, 2):
                self.eonsim(f'{grid} --shard {shard}/2 --out {name}{shard}')
            self.eonsim(f'merge {name}1 {name}2 --out {name}')
            self.assertEqual(untimed(self.rows(f'{grid} --out {name}')), whole)
            self.assertEqual(untimed(self.said(f'{grid} --reuse {name}1', 'took 2 of')), whole)
        self.eonsim(f'sweep {FLOWS} --out plain')
        self.said(f'sweep {FLOWS} --bound --reuse plain', 'took 0 of', '--bound')

    @needs_mpi
    def test_ranks_give_the_same_bounds(self):
        search = f'{REQUESTS} --target-blocking 0.02 --bound'
        self.assertEqual(untimed(self.rows(search, launcher=MPIRUN, env=MPI_ENV)), untimed(self.rows(search)))

    def test_settings_outside_the_proof_are_refused_by_name(self):
        os.mkfifo('pipe')
        self.refused(f'simulate {FLOWS} --bound --failure-rate 1', '--bound', '--failure-rate')
        self.refused(f'{REQUESTS} --bound --failure-rate 1', '--bound', '--failure-rate')
        self.refused(f'{REQUESTS} --bound --physics reach,live', '--bound', '--physics live')
        self.refused(f'{REQUESTS} --bound --replay pipe', '--bound', 'pipe')
        self.refused('tune --bound', '--bound')

    def test_the_leaderboard_ranks_by_the_share_of_the_bound(self):
        problem = '--preset ptrnet-40 --network nsfnet --order cost --paths 50 --warm-up 0 --requests 13000'
        shown = self.eonsim('leaderboard --problems ptrnet-40/nsfnet --heuristic first-fit,repack --quick --out b')
        self.assertRegex(shown.stdout, '(?s)repack.*first-fit')
        first_fit, repack = parse(Path('b/tables/ranking.csv').read_text())
        self.assertEqual((first_fit['rank'], repack['rank']), ('2', '1'))
        self.assertEqual(float(repack['share_of_bound']),
                         float(repack['target_erlang']) / float(repack['erlang_bound']))
        [row] = self.rows(f'poisson {problem} --replications 2 --erlang {repack["erlang_bound"]} --bound')
        self.assertTrue(0.001 < float(row['blocking_bound']) < 0.0012)
        self.assertIn('bound at 0.1%', Path('b/figures/ptrnet-40-nsfnet.svg').read_text())

    def test_the_report_brackets_the_lack_of_capacity(self):
        without_gnuplot = {**os.environ, 'PATH': 'none'}
        shown = self.eonsim(f'reproduce --quick {FLOWS} --out r', env=without_gnuplot).stdout
        self.assertIn('says nothing of bbp', ' '.join(shown.split()))
        usual, _ = parse(Path('r/tables/capacity.csv').read_text())
        runs = self.rows(f'sweep {FLOWS} --allocator preemptive --policy none,rb/rand --bound')

        def mean(policy, column):
            return statistics.mean(float(run[column]) for run in runs if run['policy'] == policy)

        self.assertAlmostEqual(float(usual['unserved_bound']), mean('none', 'unserved_bound'))
        self.assertAlmostEqual(float(usual['most_relocation_gain']),
                               mean('none', 'unserved') - mean('rb/rand', 'unserved_bound'))
