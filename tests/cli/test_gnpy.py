"""GNPy's lines have GNPy's signal quality.

The figures were computed with GNPy 2.13 (Telecom Infra Project): its own Fiber and Fused elements with
gn_model_analytic, and amplifiers of 5.5 dB that restore the launch power.
"""
import json

from harness import Case

CHANNELS = 'freq_thz,baud_gbd,power_dbm\n192,32,0\n192.05,32,2\n195,64,1\n'
GSNR = 'gsnr --network line.json --from A --to B --channels channels.csv'
CURVE = {'frequency': [191e12, 193e12, 196e12], 'value': [0.26, 0.2, 0.23]}
AMPLIFIER = {'type': 'Edfa'}


def fibre(km, **params):
    return {'type': 'Fiber', 'params': {'length': km, 'length_units': 'km', 'loss_coef': 0.2, **params}}


def fused(loss):
    return {'type': 'Fused', 'params': {'loss': loss}}


def topology(*lines):
    """Each line is the ROADM at its start, its elements, and the ROADM at its end."""
    elements = [{'uid': name, 'type': 'Roadm'} for name in sorted({line[end] for line in lines for end in (0, -1)})]
    connections = []
    for start, *chain, end in lines:
        uids = [f'element {len(elements) + k}' for k in range(len(chain))]
        elements += [{'uid': uid, **element} for uid, element in zip(uids, chain)]
        connections += [{'from_node': a, 'to_node': b} for a, b in zip([start, *uids], [*uids, end])]
    return {'elements': elements, 'connections': connections}


class Lines(Case):
    def write_line(self, *chain):
        self.write(line_json=json.dumps(topology(['A', *chain, 'B'])), channels_csv=CHANNELS)

    def ratios(self, *chain, flags=''):
        """The channels' ratios to the amplifiers' noise, and then those to the interference."""
        self.write_line(*chain)
        rows = self.rows(f'{GSNR} {flags}')
        return [float(row[column]) for column in ('osnr_ase_db', 'snr_nli_db') for row in rows]

    def assert_close(self, ours, expected, delta=1e-4):
        self.assertEqual(len(ours), len(expected))
        for our, right in zip(ours, expected):
            self.assertAlmostEqual(our, right, delta=delta, msg=ours)

    def test_no_amplifier_stands_at_a_splice(self):
        self.assert_close(self.ratios(fibre(30), fused(0.5), fibre(60, loss_coef=0.22)),
                          [28.7029, 30.7018, 26.6253, 35.4635, 33.8999, 39.4459])

    def test_a_splice_loses_1_db_by_default(self):
        self.assert_close(self.ratios(fibre(30), {'type': 'Fused'}, fibre(60)),
                          [29.4029, 31.4018, 27.3253, 35.5013, 33.9319, 39.4827])

    def test_a_loss_before_the_fibre_lowers_the_interference(self):
        self.assert_close(self.ratios(fused(2), fibre(70)), [32.4029, 34.4018, 30.3253, 37.6041, 36.0348, 41.5856])
        self.assert_close(self.ratios(fibre(40, con_in=0.5, att_in=2, con_out=1)),
                          [36.9029, 38.9018, 34.8253, 39.7501, 38.1807, 43.7315])

    def test_a_loss_after_the_fibre_does_not(self):
        expected = [32.4029, 34.4018, 30.3253, 33.6041, 32.0348, 37.5856]
        self.assert_close(self.ratios(fibre(70), fused(2)), expected)
        self.assert_close(self.ratios(fibre(70), {**AMPLIFIER, 'operational': {'in_voa': 2}}), expected)

    def test_lumped_losses(self):
        lumped = [{'position': 5, 'loss': 1.5}, {'position': 60, 'loss': 0.5}]
        self.assert_close(self.ratios(fibre(90, lumped_losses=lumped)),
                          [28.4029, 30.4018, 26.3253, 33.39, 31.8207, 37.3715])

    def test_a_loss_by_frequency_in_both_forms(self):
        expected = [30.0029, 32.1218, 28.7253, 34.1523, 32.6904, 37.9417]
        self.assert_close(self.ratios(fibre(80, loss_coef=CURVE)), expected)
        pairs = [{'frequency': str(hz), 'loss_coef_value': str(loss)} for hz, loss in zip(*CURVE.values())]
        self.assert_close(self.ratios(fibre(80, loss_coef_per_frequency=pairs[::-1], con_in=[None])), expected)

    def test_everything_on_one_line(self):
        ours = self.ratios(AMPLIFIER, fused(1), fibre(20, loss_coef=CURVE, con_in=1), fused(0.3), fibre(45), AMPLIFIER,
                           fused(4), AMPLIFIER, fibre(50), fibre(75, loss_coef=CURVE), AMPLIFIER, fused(3))
        self.assert_close(ours, [28.2116, 30.2785, 26.5786, 30.725, 29.2127, 34.6133])

    def test_a_long_fibre_is_cut_and_each_point_loss_counts_once(self):
        whole = [fused(2), fibre(270, con_in=1, lumped_losses=[{'position': 100, 'loss': 3}]), fused(1), fibre(10)]
        pieces = [fused(2), fibre(90, con_in=1), fibre(90, con_in=1, con_out=3), fibre(90, con_in=1), fused(1),
                  fibre(10)]
        self.assert_close(self.ratios(*whole), self.ratios(*pieces))

    def test_extra_loss_counts_once_for_each_amplifier(self):
        self.assert_close(self.ratios(fibre(30), fused(1), fibre(60), flags='--extra-loss 2'),
                          self.ratios(fibre(30), fused(1), fibre(60, con_out=2)))

    def test_raman_scattering_follows_the_power_in_the_fibre(self):
        # Half the power with twice the gain tilts alike. The amplifier has 3 dB more to make up, and the interference
        # falls with the square of the power.
        attenuated = self.ratios(fibre(80, att_in=3.0103), flags='--raman 1')
        plain = self.ratios(fibre(80), flags='--raman 0.5')
        self.assert_close([a - b for a, b in zip(attenuated, plain)], [-3.0103] * 3 + [6.0206] * 3)
        self.assert_close(self.ratios(fibre(30), fused(0), fibre(50), flags='--raman 0.5')[:3], plain[:3])

    def test_full_load_takes_the_worst_channel_even_at_a_narrow_peak_of_loss(self):
        peak = {'frequency': [191e12, 192.3e12, 192.425e12, 192.55e12, 197e12], 'value': [0.2, 0.2, 0.26, 0.2, 0.2]}
        self.write_line(fibre(30, att_in=1), fused(1), fibre(70, loss_coef=peak))
        self.write(formats_csv='gbps,slices,snr_db\n100,4,5\n')
        flags = '--network line.json --from A --to B --launch-power=-6'
        worst = min(float(row['gsnr_db']) for row in self.rows(f'gsnr {flags}'))
        path = self.rows(f'paths {flags} --physics full-load --modulations formats.csv')[0]
        self.assertAlmostEqual(float(path['gsnr_db']), worst, delta=0.01)

    def test_an_exported_network_keeps_its_spans(self):
        self.write_line(fibre(30, att_in=1), fused(0.5), fibre(60, loss_coef=CURVE))
        self.eonsim('network --network line.json --export saved')
        self.assertEqual(self.rows(GSNR.replace('line.json', 'saved')), self.rows(GSNR))

    def test_the_spans_of_another_network_are_not_left_in_an_export(self):
        self.write_line(fibre(80))
        self.eonsim('network --network line.json --export saved')
        self.write(plain_csv='from,to,km\nA,B,80\n')
        self.refused('network --network plain.csv --export saved', 'spans.json')

    def test_what_is_left_out_gets_a_notice(self):
        pumped = {**fibre(80), 'type': 'RamanFiber', 'operational': {'raman_pumps': [{'power': 0.2}]}}
        for chain, words in [
            ([pumped], 'Raman pumps are left out: 1'),
            ([AMPLIFIER, fibre(80)], 'such as boosters, whose noise is left out: 1'),
            ([fibre(80), AMPLIFIER, fused(1)], 'its node, left out: 1'),
            ([fibre(80), {'type': 'Filter'}], 'unknown type, left out: 1'),
            ([fibre(200)], '--span-km'),
            ([fibre(80, dispersion=4e-6, effective_area=7e-11)], "'dispersion', 'effective_area'"),
            ([fibre(80, lumped_losses=[{'position': 1, 'loss': 1}])], 'do not lower their own interference'),
            ([fibre(80, loss_coef={'frequency': [193e12, 194e12], 'value': [0.2, 0.3]})], 'beyond the frequencies'),
        ]:
            with self.subTest(words):
                self.write_line(*chain)
                self.said(GSNR, words)

    def test_bad_losses_are_refused_where_they_count(self):
        for element, words in [
            (fused(-1), '0 to 100 dB'),
            (fused('some'), "'some'"),
            (fibre(80, att_in=101), '0 to 100 dB'),
            (fibre(80, loss_coef='0,2'), "'0,2'"),
            (fibre(80, lumped_losses=3), 'must be a list'),
            (fibre(80, lumped_losses=[{'position': 81, 'loss': 1}]), "'81'"),
            (fibre(80, lumped_losses=[{'position': 8}]), "'loss' is missing"),
            (fibre(80, loss_coef={'frequency': [191, 196], 'value': [0.2, 0.2]}), 'in Hz'),
            (fibre(80, loss_coef={'frequency': [191e12, 196e12], 'value': [0.2]}), '2 frequencies and 1 values'),
            (fibre(80, loss_coef={'frequency': [191e12, 191e12], 'value': [0.2, 0.3]}), 'two losses'),
            (fibre(80, loss_coef={'frequency': [191e12, 196e12], 'value': [0.2, 0]}), '0.01 to 10 dB/km'),
        ]:
            with self.subTest(words):
                self.write_line(element, fibre(20))
                self.refused(GSNR, 'line.json:1', words)
                self.assertEqual(self.rows('network --network line.json')[0]['links'], '1')
        self.write_line(fibre(20), *[fused(100)] * 11)
        self.refused(GSNR, 'between two amplifiers')
