"""--profile for grids and for the request model."""
import json
from collections import Counter
from pathlib import Path

from harness import MPI_ENV, MPIRUN, SMALL, Case, needs_mpi, parse, untimed

POISSON = 'poisson --network nsfnet --paths 3 --slices 60 --erlang 150 --requests 6000 --warm-up 500'


def counts(rows):
    return {(row['group'], row['item']): int(row['value']) for row in rows if row['group'] != 'microseconds'}


class Profiles(Case):
    def record(self, arguments):
        return json.loads(self.eonsim(f'{arguments} --format json').stdout)

    def test_the_counts_of_requests_are_those_of_the_trace(self):
        ranks = {row['nodes']: int(row['rank']) for row in self.rows('paths --network nsfnet --paths 3')}
        for flags in ('', '--heuristic best-fit', '--heuristic repack --erlang 120 --requests 900'):
            found = counts(self.rows(f'{POISSON} {flags} --profile --trace t.csv'))
            trace = parse(Path('t.csv').read_text())
            chosen = [ranks.get(row['path']) for row in trace]
            self.assertEqual(found['requests', 'on the first candidate'], chosen.count(1))
            self.assertEqual(found['requests', 'on a later candidate'], chosen.count(2) + chosen.count(3))
            self.assertEqual(found['requests', 'blocked'], chosen.count(None))
            self.assertEqual(found['paths', 'up to the choice'], sum(rank or 3 for rank in chosen))
            self.assertEqual(found['paths', 'after the choice'], sum(3 - rank for rank in chosen if rank))
            causes = Counter(row['outcome'] for row in trace if not row['path'])
            self.assertEqual({item: value for (group, item), value in found.items()
                              if group == 'rejections' and value}, causes)

    def test_a_profile_changes_no_result_and_times_the_loop_that_ran(self):
        for flags, in_vector_code, turns_down in [
                ('', True, False), ('--failure-rate 30000 --protection restore', True, False),
                ('--heuristic mscl --requests 500', False, False), ('--protection shared', False, True),
                ('--physics live --launch-power 1 --requests 500', False, True)]:
            with self.subTest(flags):
                arguments = f'{POISSON} {flags} --replications 2'
                record = self.record(f'{arguments} --profile')
                self.assertEqual(untimed(record['rows']), untimed(self.record(arguments)['rows']))
                values = {row['item']: row['value'] for row in record['profile']}
                self.assertEqual(values['vector loop of first-fit'] > 0, in_vector_code)
                self.assertEqual(values['choice of a channel'] > 0, not in_vector_code)
                self.assertEqual(values['had a free channel turned down'] > 0, turns_down)
                self.assertEqual(values['on the first candidate'] + values['on a later candidate'] + values['blocked'],
                                 record['rows'][0]['requests'] + 2 * 500)

    def test_each_setting_of_a_grid_has_its_own_profile(self):
        flows = f'{SMALL} --replications 2 --alpha 20 --beta-r 0'
        rows = self.rows(f'sweep {flows} --policy none,rb/rand --paths 1,3 --profile')
        self.assertEqual(list(rows[0]), ['group', 'item', 'value', 'share', 'paths', 'policy'])
        for policy, paths in [('none', '3'), ('rb/rand', '1')]:
            alone = self.record(f'simulate {flows} --policy {policy} --paths {paths} --profile')['profile']
            self.assertEqual(counts(row for row in rows if (row['policy'], row['paths']) == (policy, paths)),
                             counts(alone))
        rows = self.rows(f'{POISSON} --erlang 100,200 --profile')
        self.assertEqual(counts(row for row in rows if row['erlang'] == '200'),
                         counts(self.rows(f'{POISSON} --erlang 200 --profile')))

    def test_each_load_that_a_search_tries_has_its_own_profile(self):
        record = self.record(f'{POISSON} --replications 2 --target-blocking 0.05 --profile')
        [row] = record['rows']
        blocked = {one['erlang']: one['value'] for one in record['profile'] if one['item'] == 'blocked'}
        self.assertGreater(len(blocked), 3)
        self.assertAlmostEqual(blocked[row['erlang']] / 13000, row['blocking'], delta=0.01)

    def test_a_sweep_keeps_its_results_in_json_and_for_people(self):
        for flags in ('', '--summary', '--baseline policy=rb/rand'):
            arguments = f'sweep {SMALL} --replications 2 {flags}'
            self.assertEqual(untimed(self.record(f'{arguments} --profile')['rows']),
                             untimed(self.record(arguments)['rows']))
            self.assertRegex(self.eonsim(f'{arguments} --profile').stdout, '(?s)bbp.*pair-iterations')

    def test_stored_runs_are_refused(self):
        self.eonsim(f'{POISSON} --out old')
        for arguments in (POISSON, f'sweep {SMALL}'):
            self.refused(f'{arguments} --profile --out new', '--profile', '--out')
            self.refused(f'{arguments} --profile --reuse old', '--profile', '--reuse')
        self.assertFalse(Path('new').exists())

    def test_the_top_of_a_config_file_profiles_only_simulate_as_before(self):
        self.write(c_toml='profile = true\n')
        self.assertIn('blocking', self.said(f'{POISSON} --config c.toml', 'its own table')[0])

    @needs_mpi
    def test_ranks_are_refused(self):
        self.assertIn('--no-mpi', self.eonsim(f'{POISSON} --profile', status=2, launcher=MPIRUN, env=MPI_ENV).stderr)
