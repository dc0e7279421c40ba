"""Which format a path or a request takes."""
from pathlib import Path

from harness import SMALL, Case, parse

PER_RATE = 'gbps,slices,reach_km,snr_db\n10,1,900,9\n100,3,900,9\n400,9,900,9\n100,5,4000,3\n'


class Formats(Case):
    def test_the_built_in_formats_have_the_thresholds_of_their_modulations(self):
        thresholds = {0: -99, 50: 3.71, 100: 6.72, 150: 10.84, 200: 13.24}
        rows = self.rows('paths --physics full-load --margin 0 --from Dublin --paths 30')
        for row in rows:
            fastest = max(gbps for gbps, least in thresholds.items() if float(row['gsnr_db']) >= least)
            self.assertEqual(float(row['gbps']), fastest, row)
        self.assertLessEqual({'100', '150', '200'}, {row['gbps'] for row in rows})

    def test_a_request_takes_the_row_that_needs_the_fewest_slices(self):
        self.write(line_csv='from,to,km\nA,B,100\nB,C,3000\n', formats_csv=PER_RATE,
                   asks_csv='time,from,to,holding,gbps\n0,A,B,1,10\n2,A,B,1,100\n4,A,B,1,400\n6,A,C,1,10\n')
        for physics in ('reach', 'full-load --noise-figure 12', 'live --noise-figure 12'):
            self.eonsim('poisson --network line.csv --modulations formats.csv --replay asks.csv --guard 0 '
                        f'--launch-power -4 --trace trace.csv --physics {physics}')
            widths = [row['width'] for row in parse(Path('trace.csv').read_text())]
            self.assertEqual(widths, ['1', '3', '9', '5'], physics)

    def test_the_papers_model_says_that_it_takes_one_row_for_a_path(self):
        self.write(formats_csv=PER_RATE)
        self.said(f'simulate {SMALL} --modulations formats.csv --replications 1', 'one row for all rates')

    def test_live_physics_gives_up_no_threshold_for_a_format_that_saves_no_slice(self):
        self.write(robust_csv='gbps,slices,snr_db\n50,3,3.71\n100,3,6.72\n')
        flags = 'poisson --paths 3 --physics live --margin 0 --erlang 200 --warm-up 0 --requests 2000 --replications 1'
        with_all, = self.rows(flags)
        with_robust, = self.rows(f'{flags} --modulations robust.csv')
        self.assertEqual(with_all['blocking'], '0')
        self.assertEqual(with_all['gsnr_db'], with_robust['gsnr_db'])
