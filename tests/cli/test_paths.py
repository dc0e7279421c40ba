"""'paths' lists the candidates that a run of requests takes its paths from."""
from pathlib import Path

from harness import Case, parse


class Paths(Case):
    def test_a_preset_has_its_own_network_formats_and_number_of_paths(self):
        rows = self.rows('paths --preset deeprmsa')
        self.assertEqual(len(rows), 14 * 13 * 5)
        self.assertEqual({float(row['gbps']) for row in rows}, {12.5, 25, 37.5, 50})

    def test_the_paths_of_a_busy_run_are_those_that_are_listed(self):
        for flags in ('--preset deeprmsa --paths 2 --order cost', '--network nsfnet --paths 2 --no-regenerators',
                      '--preset deeprmsa --paths 1 --protection dedicated',
                      '--preset maskrsa --paths 2 --physics full-load --launch-power 0'):
            listed = self.rows(f'paths {flags} --slices 40')
            self.eonsim(f'poisson {flags} --slices 40 --erlang 100 --warm-up 0 --requests 20000 --trace trace.csv')
            used = {row['path'] for row in parse(Path('trace.csv').read_text()) if row['path']}
            self.assertLessEqual(used, {row['nodes'] for row in listed}, flags)
            # A trace shows no backups, which are half of the paths under protection.
            self.assertGreater(len(used), len(listed) / 3, flags)

    def test_protection_adds_a_disjoint_path_where_the_shortest_have_none(self):
        self.write(ring_csv='from,to,km\nA,B,100\nB,C,100\nC,A,100\n')
        rows = self.rows('paths --network ring.csv --paths 1 --from A --to B --protection shared')
        self.assertEqual([row['nodes'] for row in rows], ['A > B', 'A > C > B'])

    def test_the_top_of_a_config_file_sets_no_flag_of_requests(self):
        self.write(old_toml='preset = "deeprmsa"\nprotection = ["none", "dedicated"]\n',
                   new_toml='[paths]\npreset = "deeprmsa"\n')
        self.assertEqual(self.rows('paths --paths 1 --config old.toml'), self.rows('paths --paths 1'))
        self.said('paths --paths 1 --config old.toml', 'old.toml:1', '[paths]')
        self.assertEqual(self.rows('paths --config new.toml'), self.rows('paths --preset deeprmsa'))
