"""Failures, as a user meets them."""
from pathlib import Path

from harness import SMALL, Case, untimed

HEADER = 'start,end,kind,from,to\n'


class Failures(Case):
    def test_a_bad_row_names_its_file_and_line(self):
        for row, word in {'5,9,link,1,14': 'no link', '9,5,link,1,2': 'before the start', '5,9,node,99,': 'unknown',
                          '5,9,fibre,1,2': 'link, node, dc', '5,9,link,1,': 'both', '5,9,dc,2,': 'DC'}.items():
            self.write(cuts_csv=f'{HEADER}1,2,link,1,2\n{row}\n')
            self.refused(f'simulate {SMALL} --failures cuts.csv', 'cuts.csv:3', word)
        self.refused('poisson --preset deeprmsa --failures cuts.csv', 'cuts.csv:3', 'no data centres')

    def test_what_cannot_be_combined_is_refused_by_name(self):
        self.refused('poisson --protection shared --physics live', '--protection', '--physics live')
        self.refused('poisson --failure-rate 311 --heuristic repack', 'repack', 'failures')
        self.refused('outages --failure-rate 311', '--failure-rate')
        self.refused('outages --start 2900 --duration 300', '--duration')

    def test_a_network_that_falls_apart_loses_what_cannot_be_reached(self):
        self.write(line_csv='from,to,km\na,b,100\nb,c,100\n', cuts_csv=f'{HEADER}0,,link,b,c\n')
        row, = self.rows('poisson --network line.csv --failures cuts.csv --erlang 1 --protection restore')
        self.assertAlmostEqual(float(row['blocking']), 4 / 6, delta=0.01)

    def test_a_candidate_that_is_cut_or_too_wide_for_a_band_is_no_path(self):
        self.write(two_csv='from,to,km\na,b,100\nb,c,100\nc,a,100\n', one_csv=f'{HEADER}0,,link,a,b\n',
                   both_csv=f'{HEADER}0,,node,a,\n', small_csv='time,from,to,holding,slices\n0,a,b,1,2\n',
                   wide_csv='time,from,to,holding,slices\n0,a,b,1,15\n')
        for flags in ('--replay small.csv --failures both.csv', '--replay wide.csv --bands C+L --cores 2',
                      '--replay small.csv --failures one.csv --protection shared'):
            rows = self.rows(f'poisson --network two.csv --slices 10 --heuristic first-fit,best-fit {flags}')
            self.assertEqual([(row['no_path'], row['full_link']) for row in rows], [('1', '0')] * 2, flags)

    def test_dropped_and_availability_follow_the_counted_requests_to_their_ends(self):
        self.write(link_csv='from,to,km\na,b,100\n', cuts_csv=f'{HEADER}10,14,link,a,b\n',
                   asks_csv='time,from,to,holding,gbps\n0,a,b,100,10\n1,a,b,19,10\n2,a,b,5,10\n')
        flags = 'poisson --network link.csv --replay asks.csv --failures cuts.csv --warm-up 1'
        # The first request does not count. The second is cut after 9 of its 19 hours, and the third has left by then.
        for more, dropped, down in (('', 1 / 2, 10), ('--resume', 0, 4), ('--resume --protection restore', 0, 4)):
            row, = self.rows(f'{flags} {more}')
            self.assertEqual(float(row['dropped']), dropped, more)
            self.assertAlmostEqual(float(row['availability']), 1 - down / (19 + 5), msg=more)

    def test_a_permanent_request_is_followed_through_a_limited_number_of_cuts(self):
        self.write(link_csv='from,to,km\na,b,1000\n', asks_csv='time,from,to,holding,gbps\n0,a,b,1e15,10\n')
        row, = self.said('poisson --network link.csv --replay asks.csv --failure-rate 1e4 --resume', 'no further')
        self.assertAlmostEqual(float(row['availability']), 1 / (1 + 1e4 * 1000 * 1e-9 * 12), delta=0.005)

    def test_an_outage_that_a_run_does_not_meet_gets_a_notice(self):
        requests = 'poisson --network nsfnet --erlang 10 --warm-up 1000 --requests 1000 --replications 2'
        for command, times, words in ((requests, '20,30', ['from about hour 100 to 200', 'end before that: 1']),
                                      (requests, '300,', ['start after that: 1']),
                                      (requests, '150,900', ['reach outside that: 1']),
                                      (requests, '150,150', ['no effect']), (requests, '140,160', []),
                                      (requests, '0,', []), ('simulate --network nsfnet --iterations 9', '9,', []),
                                      ('simulate --network nsfnet --iterations 9', '9.5,', ['after the last']),
                                      ('simulate --network nsfnet --iterations 9', '2.2,2.8', ['no effect'])):
            self.write(cuts_csv=f'{HEADER}{times},link,1,2\n')
            self.said(f'{command} --failures cuts.csv', *words)

    def test_a_mean_over_seeds_leaves_out_the_runs_without_a_value(self):
        flags = f'sweep {SMALL} --failure-rate 200 --repair 3 --replications 12 --out d'
        losses = [float(row['outage_unserved']) for row in self.rows(flags) if row['outage_unserved']]
        self.assertIn(len(losses), range(2, 12))
        summary, = self.rows(f'{flags} --summary')
        self.assertAlmostEqual(float(summary['outage_unserved']), sum(losses) / len(losses))

    def test_a_row_without_the_feature_has_its_true_value_or_none(self):
        self.write(cuts_csv=f'{HEADER}5,9,link,1,2\n')
        flows = self.rows(f'sweep {SMALL} --physics reach,full-load --failures none,cuts.csv --replications 1')
        self.assertEqual([(bool(row['gsnr_db']), bool(row['outage_unserved'])) for row in flows],
                         [(False, False), (False, True), (True, False), (True, True)])
        requests = self.rows('poisson --preset deeprmsa --requests 100 --protection none,shared')
        self.assertEqual([row['availability'] for row in requests], ['1', '1'])

    def test_outages_equals_scripted_failures_ranks_them_and_draws(self):
        flags = f'{SMALL} --load 8 --alpha 10 --replications 2'
        rows = self.rows(f'outages {flags} --policy none,resilient --start 25 --duration 20 --plot map.svg')
        self.assertEqual(list(rows[0]), ['failure', 'policy', 'outage_unserved', 'outage_unserved_ci'])
        self.assertEqual(len(rows), 44)
        lost = [float(row['outage_unserved']) for row in rows[:22]]
        self.assertEqual(lost, sorted(lost, reverse=True))
        self.assertIn('added loss (points)', Path('map.svg').read_text())
        for row in rows[0], rows[22]:
            self.write(cuts_csv=f'{HEADER}25,45,link,{row["failure"].replace(" - ", ",")}\n')
            runs = self.rows(f'simulate {flags} --policy {row["policy"]} --failures cuts.csv')
            mean = sum(float(run['outage_unserved']) for run in runs) / 2
            self.assertAlmostEqual(mean, float(row['outage_unserved']))
        self.assertEqual([len(self.rows(f'outages {flags} --kind {kind}')) for kind in ('node', 'dc')], [14, 3])

    def test_grids_with_random_cuts_resume(self):
        for grid in (f'sweep {SMALL} --failure-rate 1e4 --policy none,rb/maxr --replications 2',
                     'poisson --preset deeprmsa --failure-rate 1e4 --protection none,restore,shared --requests 3000'):
            rows = self.rows(f'{grid} --out {grid[:5]}')
            self.assertEqual(self.rows(f'{grid} --out {grid[:5]}'), rows)
            self.assertEqual(untimed(self.rows(grid)), untimed(rows))
            self.assertGreater(float(rows[0].get('dropped') or rows[0]['outage_unserved']), 0)
