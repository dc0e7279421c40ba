"""What users of the request model do every day."""
import json
from collections import Counter
from pathlib import Path

from harness import SMALL, Case, parse, stored, untimed

SHORT = 'poisson --preset deeprmsa --requests 2000 --warm-up 600'
SERVERS = 'poisson --network n --widths 1 --guard 0 --slices 10 --requests 10000 --replications 10'
CAUSES = ('no_path', 'full_link', 'fragmented', 'poor_signal', 'declined')


def erlang_b(servers, erlang):
    return 1 if servers == 0 else 1 / (1 + servers / erlang / erlang_b(servers - 1, erlang))


class Requests(Case):
    def setUp(self):
        super().setUp()
        self.write(n='from,to,km,slots\nA,B,100,6\nB,C,7000,12\n', ab='from,to,gbps\nA,B,3\n')

    def check_blocks(self, arguments, expected):
        row = self.rows(arguments)[0]
        self.assertLess(abs(float(row['blocking']) - expected), 1.5 * float(row['blocking_ci']), arguments)
        self.assertLess(float(row['blocking_ci']), 0.05 * expected)

    def test_a_grid_has_the_rows_of_its_settings_and_one_figure(self):
        rows = self.rows(f'{SHORT} --heuristic first-fit,best-fit --rates "50;25,100" --bidirectional=false,true '
                         '--erlang 200:300:100 --plot p.svg')
        self.assertEqual(len(rows), 16)
        alone = self.rows(f'{SHORT} --heuristic best-fit --rates 25,100 --bidirectional --erlang 300')[0]
        self.assertEqual([rows[-1][name] for name in ('heuristic', 'rates', 'bidirectional', 'blocking')],
                         ['best-fit', '25,100', 'true', alone['blocking']])
        self.assertIn('bidirectional true, best-fit, rates 25,100', Path('p.svg').read_text())

    def test_merged_shards_equal_one_run(self):
        grid = f'{SHORT} --paths 1,2 --erlang 200,300 --replications 2'
        for shard in (1, 2, 3):
            self.eonsim(f'{grid} --shard {shard}/3 --out part{shard}')
        self.eonsim('merge part1 part2 part3 --out d')
        merged = stored('d')
        self.assertEqual(untimed(self.rows(f'{grid} --out d')), untimed(self.rows(f'{grid} --out one')))
        self.assertEqual(merged, stored('one'))

    def test_a_baseline_is_paired_by_seed(self):
        rows = self.rows(f'{SHORT} --paths 5 --erlang 200,300 --baseline paths=1 --replications 2 --out d')
        runs = [float(run['blocking']) for run in stored('d')]
        gains = runs[2] - runs[6], runs[3] - runs[7]
        self.assertEqual([row['gain'] for row in rows[:2]], ['0', '0'])
        self.assertAlmostEqual(float(rows[3]['gain']), sum(gains) / 2)
        self.assertAlmostEqual(float(rows[3]['gain_ci']), 12.7062047 * abs(gains[0] - gains[1]) / 2)

    def test_the_load_at_a_target_is_that_of_erlang_b(self):
        for flags in ('', '--precision 0.04'):
            row = self.rows(f'{SERVERS} --demands ab --erlang 1 --target-blocking {erlang_b(10, 5)} {flags} '
                            '--plot p.svg')[0]
            self.assertLess(abs(float(row['erlang']) - 5), 1.5 * float(row['erlang_ci']))
            self.assertLess(float(row['erlang_ci']), 0.05 if flags else 0.1)
        self.refused(f'{SERVERS} --no-regenerators --target-blocking 0.01', 'no load')

    def test_one_pair_gives_erlang_b_on_the_slices_that_it_has(self):
        self.write(ba='from,to,first,count\nB,A,0,4\n', r='from,to,first,count\nA,B,2,3\n')
        for flags, servers in [('', 10), ('--reserved r', 7), ('--reserved ba', 10), ('--link-slices', 6),
                               ('--reserved ba --bidirectional', 6), ('--reserved r --link-slices', 3)]:
            self.check_blocks(f'{SERVERS} --demands ab --erlang 8 {flags}', erlang_b(servers, 8))

    def test_demands_and_weights_are_drawn_in_their_ratios(self):
        self.write(s='?SNDlib\nNODES (\n A ( 0 0 )\n B ( 1 0 )\n)\nLINKS (\n L ( A B ) 0 0 0 0 ( )\n)\n'
                     'DEMANDS (\n d ( A B ) 1 30 1\n e ( B A ) 1 10 1\n)\n')
        self.eonsim('poisson --network s --demands s --rates 10,40,100 --rate-weights 1,0,4 --requests 5000 --trace t')
        trace = parse(Path('t').read_text())
        for column, value, share in [('from', 'A', 0.75), ('gbps', '100', 0.8), ('gbps', '40', 0)]:
            self.assertAlmostEqual(sum(row[column] == value for row in trace) / len(trace), share, delta=0.02)

    def test_a_trace_has_each_cause_and_replays_to_the_same_result(self):
        for flags in ('', '--widths 2,9 --bidirectional --heuristic best-fit'):
            drawn = untimed(self.rows(f'{SHORT} {flags} --erlang 400 --trace t'))[0]
            trace = parse(Path('t').read_text())
            outcomes = Counter(row['outcome'] for row in trace if row['warm_up'] == '0')
            self.assertEqual([outcomes[cause] / 2000 for cause in CAUSES], [float(drawn[cause]) for cause in CAUSES])
            self.assertAlmostEqual(sum(float(drawn[cause]) for cause in CAUSES), float(drawn['blocking']))
            for row in trace:
                nodes = row['path'].split(' > ')
                self.assertEqual((nodes[0], nodes[-1]) == (row['from'], row['to']), row['outcome'] == 'carried')
            replayed = self.said(f'poisson --preset deeprmsa {flags.removeprefix("--widths 2,9")} --replay t --trace u')
            self.assertEqual(untimed(replayed)[0], {**drawn, 'erlang': ''})
            self.assertEqual(Path('u').read_text(), Path('t').read_text())
        self.refused('poisson --preset deeprmsa --replay t --trace t', 'overwrite')

    def test_a_replayed_departure_comes_before_an_arrival_at_its_time(self):
        text = 'time,from,to,holding,slices\n0,A,B,2,6\n1,A,B,9,5\n2,A,B,0,10\n2,A,B,1,10\n2,A,B,1,11\n'
        row = self.rows('poisson --network n --slices 10 --guard 0 --replay /dev/stdin', input=text)[0]
        self.assertEqual([row[name] for name in ('requests', 'full_link', 'no_path')], ['5', '0.2', '0.2'])

    def test_printed_paths_are_routes(self):
        self.write(p='from,to,km\nA,B,100\nA,B,200\nB,C,100\nB,C,100\nA,C,900\n')
        for network in ('nsfnet', 'p'):
            Path('r').write_text(self.eonsim(f'paths --network {network} --paths 6 --format csv').stdout)
            for command in (f'{SHORT} --paths 4', f'simulate {SMALL}'):
                self.assertEqual(untimed(self.rows(f'{command} --network {network} --routes r')),
                                 untimed(self.rows(f'{command} --network {network}')))

    def test_routes_keep_their_order_and_serve_both_ways(self):
        self.write(c='from,to,rank,nodes\n1,2,2,1 > 2\n1,2,1,1 > 3 > 2\n',
                   j=json.dumps({'routes': [{'src': 0, 'dst': 1, 'paths': [[0, 2, 1], [0, 1]]}]}))
        for file in 'cj':
            rows = self.said(f'paths --network nsfnet --routes {file}', 'without a route')
            self.assertEqual([row['nodes'] for row in rows], ['1 > 3 > 2', '1 > 2', '2 > 3 > 1', '2 > 1'])

    def test_regenerators_are_counted_or_done_without(self):
        self.write(bc='from,to,gbps\nB,C,1\n')
        free, without = self.rows('poisson --network n --demands bc --rates 100 --erlang 4 --requests 9000 '
                                  '--no-regenerators=false,true')
        self.assertAlmostEqual(float(free['regenerators']), 4, delta=0.2)
        self.assertEqual((without['regenerators'], without['no_path']), ('0', '1'))

    def test_the_spectrum_is_drawn_in_both_models(self):
        self.write(r='from,to,first,count\nA,B,2,3\n')
        for command, moment in [('poisson --widths 1 --requests 9', 'after 5 requests'),
                                ('simulate --iterations 9 --load 0.1', 'after iteration 5')]:
            self.eonsim(f'{command} --network n --reserved r --link-slices --spectrum-plot s.svg --spectrum-at 5')
            for words in (moment, 'reserved', 'absent', 'light-paths'):
                self.assertIn(words, Path('s.svg').read_text())
