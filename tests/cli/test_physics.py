"""Signal quality, bands and cores, as a user meets them."""
import json
from pathlib import Path

from harness import SMALL, Case, parse, untimed

LIVE = 'poisson --preset deeprmsa --physics live --requests 2000 --warm-up 0'


class Physics(Case):
    def test_gsnr_keeps_the_order_of_its_file_and_draws(self):
        self.write(two_csv='freq_thz,baud_gbd,power_dbm\n193.075,90,4\n193.0,32,-3\n')
        rows = self.said('gsnr --channels two.csv --spans 70,95,110 --plot two.svg')
        self.assertEqual([round(float(row['gsnr_db']), 4) for row in rows], [22.5399, 20.8269])
        self.assertIn('GSNR', Path('two.svg').read_text())
        # The link is 1050 km long.
        self.assertEqual(self.rows('gsnr --network nsfnet --from 1 --to 2 --span-km 400 --channels two.csv'),
                         self.rows('gsnr --spans 350,350,350 --channels two.csv'))

    def test_settings_outside_the_formulas_are_refused_or_noticed(self):
        self.write(overlap_csv='freq_thz,baud_gbd,power_dbm\n193,64,0\n193.05,64,0\n',
                   reach_csv='gbps,slices,reach_km\n100,3,900\n', snr_csv='gbps,slices,snr_db\n100,3,9\n')
        for command, words in {'gsnr --spans 80 --channels overlap.csv': ['overlap.csv:3', 'overlap.csv:2'],
                               'gsnr --spans 80 --dispersion 0': ['--dispersion'], 'gsnr': ['--spans'],
                               'gsnr --spans 80 --dispersion 2 --slope 0.3': ['--dispersion'],
                               'gsnr --spans 80 --loss -0.2': ['--loss'], 'simulate --physics live': ['full-load'],
                               'gsnr --spans 80 --gamma 1 --area 70': ['--gamma'],
                               f'{LIVE} --heuristic repack': ['repack', '--physics live'],
                               f'{LIVE} --cores 4 --coupling 1e-9': ['--coupling'],
                               'poisson --cores 60': ['--cores', '16384'],
                               f'{LIVE} --modulations reach.csv': ['reach.csv', 'snr_db'],
                               'poisson --modulations snr.csv': ['snr.csv', 'reach']}.items():
            self.refused(command, *words)
        self.said('gsnr --spans 80 --bands C+L --slices 700', '15 THz', "C band's")
        self.said('poisson --requests 10 --loss 0.25 --cores 7', 'does not use the settings of fibres', 'no crosstalk')

    def test_full_load_takes_the_fastest_format_that_works(self):
        self.write(formats_csv='gbps,slices,snr_db\n100,4,11\n300,4,16\n200,4,13.5\n')
        flags = '--network nsfnet --modulations formats.csv --launch-power -6'
        paths = self.rows(f'paths {flags} --physics full-load --margin 2 --paths 1')
        for row in paths:
            working = [gbps for gbps, db in [(100, 11), (300, 16), (200, 13.5)] if float(row['gsnr_db']) >= db + 2]
            self.assertEqual(float(row['gbps']), max(working, default=0))
        self.assertEqual(len({row['gbps'] for row in paths}), 4)
        band = self.rows('gsnr --network nsfnet --launch-power -6 --from 1 --to 2')
        worst = min(float(row['gsnr_db']) for row in band)
        self.assertAlmostEqual(float(paths[0]['gsnr_db']), worst, delta=0.02)
        lost, = self.rows(f'poisson {flags} --physics full-load --margin 2 --paths 1 --erlang 1 --requests 20000')
        self.assertAlmostEqual(float(lost['poor_signal']), [row['gbps'] for row in paths].count('0') / 182, delta=0.01)
        self.assertAlmostEqual(float(lost['blocking']), float(lost['poor_signal']))

    def test_the_papers_model_sweeps_the_launch_power_and_resumes(self):
        grid = f'sweep {SMALL} --physics full-load --bands C+L --launch-power=-14,-6,1 --replications 1 --out runs'
        rows = self.rows(grid)
        low, best, high = (float(row['gsnr_db']) for row in rows)
        self.assertGreater(best, max(low, high) + 2)
        self.assertEqual(self.rows(grid), rows)
        self.assertNotIn('gsnr_db', self.rows(f'simulate {SMALL}')[0])

    def test_a_gnpy_network_brings_its_spans_and_losses(self):
        fibres = [{'uid': 'f', 'type': 'Fiber', 'params': {'length': 120, 'loss_coef': 0.25, 'con_out': 1.5}},
                  {'uid': 'g', 'type': 'Fiber', 'params': {'length': 40, 'loss_coef': 0.25, 'con_out': 1.5}}]
        self.write(line_json=json.dumps({
            'elements': [{'uid': 'A', 'type': 'Roadm'}, {'uid': 'B', 'type': 'Roadm'}, *fibres],
            'connections': [{'from_node': a, 'to_node': b} for a, b in ['Af', 'fg', 'gB']]}))
        self.assertEqual(self.said('gsnr --network line.json --from A --to B', 'Not used: type_variety'),
                         self.rows('gsnr --spans 120,40 --loss 0.25 --extra-loss 1.5'))
        self.said('network --network line.json', 'loss_coef')

    def test_the_trace_and_the_plot_know_cores_bands_and_noise(self):
        run = f'{LIVE} --cores 7 --bands C+L --slices 12 --coupling 3e-9 --erlang 600'
        drawn = self.rows(f'{run} --trace trace.csv --spectrum-plot cores.svg')
        self.assertEqual(untimed(drawn), untimed(self.rows(f'{run} --replications 1')))
        trace = parse(Path('trace.csv').read_text())
        carried = [row for row in trace if row['outcome'] == 'carried']
        self.assertEqual(len({(row['core'], row['band']) for row in carried}), 14)
        self.assertTrue(all(int(row['first_slice']) + int(row['width']) <= 12 for row in carried))
        self.assertAlmostEqual(sum(float(row['gsnr_db']) for row in carried) / len(carried), float(drawn[0]['gsnr_db']))
        self.assertEqual(sum(row['outcome'] == 'poor_signal' for row in trace) / 2000, float(drawn[0]['poor_signal']))
        self.assertIn('6L', Path('cores.svg').read_text())
        self.assertEqual(self.rows(f'{run} --replay trace.csv')[0]['poor_signal'], drawn[0]['poor_signal'])
