"""The published benchmark: its networks, presets, candidates and leaderboard."""
import re
from pathlib import Path

from harness import Case, parse, untimed


class Settings(Case):
    def test_the_networks_are_built_in_but_yield_to_a_file(self):
        for name, size in {'usnet': (24, 43), 'jpn48': (48, 82), 'usnet-ptrnet': (24, 43),
                           'cost239-ptrnet': (11, 26)}.items():
            row = self.rows(f'network --network {name}')[0]
            self.assertEqual((int(row['nodes']), int(row['links'])), size)
        Path('usnet').write_text('from,to,km\na,b,100\n')
        self.assertEqual(self.said('network --network usnet', 'in place of the built-in')[0]['nodes'], '2')

    def test_a_preset_is_its_flags_and_yields_to_them(self):
        def blocking(flags):
            return [row['blocking'] for row in self.rows(f'poisson --requests 3000 --erlang 280 {flags}')]

        plain = '--network nsfnet --paths 5 --guard 0 --warm-up 3000'
        for preset, flags in {'ptrnet-40': '--slices 40 --widths 1',
                              'ptrnet-80': '--slices 80 --widths 1:4 --rate-weights 14,3,2,1',
                              'maskrsa': '--preset deeprmsa --no-truncate --slices 80 --rates 25:50:1'}.items():
            both = blocking(f'--preset {preset} --bidirectional=false,true')
            self.assertEqual(both, blocking(f'{plain} {flags} --bidirectional=false,true'))
            self.assertEqual(blocking(f'--preset {preset}'), both[1:])
            self.assertLess(float(both[0]), float(both[1]))
        self.assertEqual(blocking('--preset deeprmsa,ptrnet-80'),
                         blocking('--preset deeprmsa') + blocking('--preset ptrnet-80'))

    def test_a_grid_of_presets_resumes_and_merges(self):
        grid = 'poisson --preset none,deeprmsa,ptrnet-80 --requests 2000 --replications 2'
        for shard in 1, 2:
            self.eonsim(f'{grid} --shard {shard}/2 --out part{shard}')
        self.eonsim('merge part1 part2 --out all')
        self.assertEqual(untimed(self.rows(f'{grid} --out all')), untimed(self.rows(grid)))

    def test_the_order_of_cost_sorts_the_fewest_hops_by_their_spectrum(self):
        paths = 'paths --network nsfnet --paths 12 --order'
        by_hops, by_cost = self.rows(f'{paths} hops'), self.rows(f'{paths} cost')
        expected = [row['nodes'] for k in range(0, len(by_hops), 12)
                    for row in sorted(by_hops[k:k + 12], key=lambda row: int(row['hops']) / float(row['gbps']))]
        self.assertEqual([row['nodes'] for row in by_cost], expected)
        self.assertNotEqual([row['nodes'] for row in by_hops], expected)
        Path('routes.csv').write_text(self.eonsim(f'{paths} cost --format csv').stdout)
        run = 'poisson --network nsfnet --paths 12 --slices 100 --requests 3000'
        self.assertEqual(untimed(self.rows(f'{run} --order cost')), untimed(self.rows(f'{run} --routes routes.csv')))

    def test_a_trace_replays_to_the_same_result_under_each_new_heuristic(self):
        for heuristic in 'random-fit', 'mscl', 'adaptive', 'repack':
            run = f'poisson --preset ptrnet-80 --heuristic {heuristic}'
            drawn, = self.rows(f'{run} --erlang 330 --requests 2000 --warm-up 500 --trace trace.csv')
            replayed, = self.rows(f'{run} --replay trace.csv')
            self.assertGreater(float(drawn['blocking']), 0)
            for column in 'blocking', 'spectrum_use', 'fragmented':
                self.assertEqual(drawn[column], replayed[column], heuristic)


class Leaderboard(Case):
    BOARD = 'leaderboard --problems ptrnet-40/cost239-ptrnet --heuristic first-fit,exact-fit --replications 4'

    def test_its_rows_are_those_of_poisson_and_it_resumes(self):
        rows = self.said(f'{self.BOARD} --out board', 'not the published', 'board/report.html')
        self.assertEqual(list(rows[0])[:6], ['preset', 'network', 'heuristic', 'erlang', 'blocking', 'blocking_ci'])
        same = ('poisson --preset ptrnet-40 --network cost239-ptrnet --order cost --paths 50 --warm-up 0 '
                '--requests 13000 --replications 4')
        self.assertEqual([row['blocking'] for row in rows if row['erlang'] == '500'],
                         [row['blocking'] for row in self.rows(f'{same} --erlang 500 --heuristic first-fit,exact-fit')])
        ranking = Path('board/tables/ranking.csv').read_text()
        found, = self.rows(f'{same} --target-blocking 0.001')
        self.assertAlmostEqual(float(parse(ranking)[0]['target_erlang']) / float(found['erlang']), 1, delta=0.015)
        self.assertIn('graph transformer (plot)', Path('board/figures/ptrnet-40-cost239-ptrnet.svg').read_text())
        self.assertIn('arXiv 2605.02075', Path('board/report.html').read_text())
        self.rows(f'{self.BOARD} --out board')
        self.assertEqual(Path('board/tables/ranking.csv').read_text(), ranking)  # with the same times

    def test_it_opens_with_an_overall_ranking_and_few_seeds_show_no_interval(self):
        shown = self.eonsim('leaderboard --quick --problems ptrnet-40/nsfnet,maskrsa/nsfnet --out board '
                            '--heuristic first-fit,repack').stdout
        self.assertRegex(shown, r'(?s)^[^%]*% of bound +rank\nrepack.*preset')
        self.assertNotIn('±', shown + Path('board/report.html').read_text())
        ranking, overall = (parse(Path(f'board/tables/{name}.csv').read_text()) for name in ('ranking', 'overall'))
        self.assertEqual([row['rank'] for row in overall], ['1', '2'])
        for row in overall:
            shares = [float(own['share_of_bound']) for own in ranking if own['heuristic'] == row['heuristic']]
            self.assertAlmostEqual(float(row['share_of_bound']), sum(shares) / 2)
        symbols = [set(re.findall(r"pt (\d+) title '(.*?)'", script.read_text()))
                   for script in Path('board/figures').glob('*.gp')]
        together = symbols[0] | symbols[1]
        self.assertEqual(len(together), len({symbol for symbol, _ in together}))
        self.assertEqual(len(together), len({method for _, method in together}))
        self.assertGreater(len(together), 5)

    def test_bad_flags_are_refused_before_any_work(self):
        self.refused('leaderboard --problems nsfnet', '--problems', 'deeprmsa/nsfnet')
        self.refused('leaderboard --heuristic nobody', '--heuristic')
        self.refused('leaderboard --candidates nowhere --out board', 'nowhere/deeprmsa-nsfnet.csv')
        self.assertFalse(Path('board').exists())
