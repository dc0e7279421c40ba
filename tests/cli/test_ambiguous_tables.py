"""Tables that could be read in two ways are read in the right one, or say which was taken."""
from harness import Case

REPLAY = 'poisson --network pair.csv --replay one.csv --resume --failures'


class AmbiguousTables(Case):
    def network(self, text, flags=''):
        self.write(net_csv=text)
        row = self.rows(f'network --network net.csv {flags}')[0]
        return int(row['nodes']), int(row['links']), float(row['mean_km'])

    def test_a_space_after_a_comma_is_padding(self):
        self.assertEqual(self.network('0, 1\n1, 2\n2, 0\n', '--default-km 10'), (3, 3, 10))
        self.write(net_csv='0, 1, 300\n1, 2, 200\n')
        self.assertIn('Nodes: 0, 1, 2.', self.eonsim('network --network net.csv').stdout)

    def test_a_sign_for_no_link_in_the_corner_is_no_heading(self):
        for sign in ('NaN', '-', 'inf', ''):
            ring = 'x,100,x,400\n100,x,300,x\nx,300,x,500\n400,x,500,x\n'.replace('x', sign)
            self.assertEqual(self.network(ring), (4, 4, 325), sign)
        self.assertEqual(self.network('NaN,100,200\n100,NaN,300\n200,300,NaN\n'), (3, 3, 200))
        self.assertEqual(self.network('-,1,2,3\n1,-,100,200\n2,100,-,300\n3,200,300,-\n'), (3, 3, 200))

    def test_labels_that_could_be_lengths_get_a_notice(self):
        self.write(net_csv=',10,20,30\n10,,1,2\n20,1,,3\n30,2,3,\n')
        self.said('network --network net.csv', 'taken for the names of the nodes')

    def test_a_number_before_a_unit_multiplies_it(self):
        for heading, km in (('Length (1000 km)', 1200), ('Length [x100 km]', 120), ('length_thousand_km', 1200),
                            ('Length 2024 km', 1.2)):
            self.assertEqual(self.network(f'from,to,{heading}\nA,B,1.2\n'), (2, 1, km), heading)
        results = []
        for heading in ('Slots', 'Slots (12.5 GHz)'):
            self.write(formats_csv=f'gbps,{heading},reach_km\n100,3,4000\n')
            results += self.rows('poisson --preset deeprmsa --requests 500 --modulations formats.csv')
        self.assertEqual(results[0]['spectrum_use'], results[1]['spectrum_use'])

    def test_a_title_that_names_a_unit_gets_a_notice(self):
        self.write(net_csv='Lengths in miles\nfrom,to,length\nA,B,100\n')
        self.said('network --network net.csv', 'line 1 is taken for a title')

    def test_an_outage_without_an_end_takes_its_duration(self):
        self.write(pair_csv='from,to,km\nA,B,100\n', one_csv='time,from,to,holding,gbps\n0,A,B,10,50\n',
                   both_csv='start,end,duration,from,to\n5,,2,A,B\n', error_csv='start,end,from,to\n5,#N/A,A,B\n')
        self.assertAlmostEqual(float(self.rows(f'{REPLAY} both.csv')[0]['availability']), 1 - 2 / 10)
        self.said(f'{REPLAY} error.csv', 'taken to last for ever: 1')
