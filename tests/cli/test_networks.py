"""Networks as researchers keep them. Each is read rightly, with a notice of what is assumed, or refused."""
from pathlib import Path

from harness import Case

LINE = 'from,to,km\nA,B,300\nB,C,500\n'


class Networks(Case):
    def shape(self, text, flags='', *words):
        self.write(f=text)
        row = self.said(f'network --network f {flags}', *words)[0]
        return int(row['nodes']), int(row['links']), round(float(row['mean_km']), 1)

    def test_edge_lists_and_matrices(self):
        for text, *words in [
            ('A,B,300\nB,C,500\n', 'no header'),
            ('New York;Los Angeles;300\nLos Angeles;Reno;500\n', 'no header'),
            ('% a comment\n1  2   300\n2  3   500\n', 'no header'),
            ('1 2 299,5\n2 3 500,5\n', 'no header'),
            ('2\n0 1 300\n1 2 500\n', 'line 1'),
            ('A B 300 80\nB C 500 80\n', 'column 4'),
            ('# from to length (km)\nA B 300\nB C 500\n',),
            ('from,to,length\nA,B,300 km\nB,C,500000 m\n',),
            ('from,to,fibre (km)\nA,B,300\nB,C,500\n', 'fibre (km)'),
            ('from,to,km,loss\nA,B,300,1\n#A,C,7,1\n# B,C,9,1\nB,C,500,1\n', "'loss'", 'comments: 2'),
            ('from,to,km\nA,# 7,300\n# 7,C,500\n',),
            ('source,target,weight\nA,B,300\nB,C,500\n', "'weight' is read"),
            ("0 1 {'weight': 300}\n1 2 {'weight': 500, 'slots': 8}\n", "'weight' is read", "'slots'"),
            ('0 300 0\n300 0 500\n0 500 0\n', 'each direction'),
            (',0,1,2\n0,0,300,0\n1,300,0,500\n2,0,500,0\n', 'each direction'),
            ('A,B,C\n0,300,inf\n300,0,500\ninf,500,0\n', 'each direction'),
            ('A B C\nA 0 300 9999\nB 300 0 500\nC 9999 500 0\n', 'nines'),
            (';c;b;a\nA;;300;\nB;500;;\nC;;;\n',),
        ]:
            with self.subTest(text):
                self.assertEqual(self.shape(text, '', *words), (3, 2, 400))

    def test_a_matrix_of_ones_has_no_lengths(self):
        self.assertEqual(self.shape('0,1,0\n1,0,1\n0,1,0\n', '--default-km 70', '--default-km'), (3, 2, 70))

    def test_columns_says_which_is_which(self):
        text = 'Start,Ziel,Strecke,km\nA,B,300,1\nB,C,500,1\n'
        self.assertEqual(self.shape(text, '--columns from=Start,to=ziel,km=Strecke', "'km'"), (3, 2, 400))
        self.assertEqual(self.shape(text, '--columns from=1,to=2,network.km=3:m', "'km'"), (3, 2, 0.4))
        self.assertEqual(self.shape('7 A B 300\n8 B C 500\n', '--columns from=2,to=3,km=4', 'column 1'), (3, 2, 400))
        self.refused('network --network f', '--columns')
        gml = 'graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 span 10 ] ]'
        self.assertEqual(self.shape(gml, '--columns km=span:miles'), (2, 1, 16.1))
        self.assertEqual(self.shape(gml, '--default-km 5', "'span'"), (2, 1, 5))
        self.refused('network --network f --columns km=spam', '--columns', 'spam')
        self.refused('network --columns speed=2', '--columns', 'speed')

    def test_a_weight_gives_way_to_coordinates(self):
        self.write(c='name,lat,lon\nA,0,0\nB,0,1\n')
        self.assertEqual(self.shape('from,to,weight\nA,B,7\n', '--cities c', "'weight' is not used"), (2, 1, 111.2))

    def test_graphml_follows_its_schema(self):
        text = """<graphml><key id="u" attr.name="unit"><default>m</default></key><key id="l" attr.name="length"/>
          <graph><node id="group"><graph><node id="a"><data key="g"><y:NodeLabel>Oslo</y:NodeLabel></data></node>
          <node id="b"/><edge source="a" target="b"><data key="l">2000</data></edge></graph></node>
          <hyperedge/></graph><graph/></graphml>"""
        self.assertEqual(self.shape(text, '', 'nested', 'hyperedges', 'further graphs'), (2, 1, 2))
        self.assertEqual(self.rows('paths --network f --from Oslo')[0]['to'], 'b')

    def test_what_other_programs_write(self):
        for text, *words in [
            ('{"nodes": [{"id": [1, 1], "lat": NaN}, {"id": [1, 2]}], '
             '"links": [{"source": [1, 1], "target": [1, 2], "km": 9}]}',),
            ('graph [ node [ id 0 lat NaN lon NaN ] node [ id 1 ] edge [ source 0 target 1 km 9 ] ]',),
            ('{"gnpy-network-topology:topology": {"elements": [{"uid": "a", "type": "Roadm"}, {"uid": "b", "type": '
             '"Roadm"}, {"uid": "f", "type": "Fiber", "params": {"length": "9", "loss_coef": 0.2}}], "connections": '
             '[{"from_node": "a", "to_node": "f"}, {"from_node": "f", "to_node": "b"}]}}', 'loss_coef'),
            ('<network><node id="1"/><node id="2"/><layer name="IP"><link originNodeId="1" destinationNodeId="2" '
             'lengthInKm="4"/></layer><layer name="WDM"><link originNodeId="1" destinationNodeId="2" lengthInKm="9"/>'
             '</layer></network>', 'WDM'),
        ]:
            self.assertEqual(self.shape(text, '', *words), (2, 1, 9))

    def test_one_located_node_measures_nothing(self):
        self.write(f='graph [ node [ id 0 lat 5 lon 5 ] node [ id 1 ] edge [ source 0 target 1 ] ]')
        self.refused('network --network f', '--default-km')

    def test_an_unknown_format_is_called_that(self):
        for text in ('graph G {\n a -- b;\n b -- c;\n}\n', '{"name": "x"}', '<?xml version="1.0"?><gexf/>',
                     'Dear reader, hello.\nThis is a letter.\n', '*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2 5\n'):
            self.write(f=text)
            self.refused('network --network f', 'no known format')

    def test_names_have_one_form_and_fit_any_flag(self):
        self.write(f='from,to,km\n"Portland, OR",Ko\u0308ln,100\nK\u00f6ln,\'t Zand,100\n\'t Zand,a;b,100\n',
                   t='from,to,gbps\nKo\u0308ln,a;b,5\n', g='graph [ node [ id 0 label "K&ouml;ln" ] '
                   'node [ id 1 label "R&D" ] edge [ source 0 target 1 km 1 ] ]')
        self.assertEqual(self.rows('network --network f --plot f.svg')[0]['nodes'], '4')
        self.assertIn("'t Zand", Path('f.svg').read_text().replace('&apos;', "'"))
        self.assertEqual(len(self.rows('paths --network g --from Ko\u0308ln --to R&D')), 1)
        sweep = 'sweep --network f --traffic t --replications 1 --dc-nodes '
        rows = self.rows(sweep + """'Portland, OR;"a;b",Köln,Portland, OR'""")
        self.assertEqual([row['dcs'] for row in rows], ['1', '3'])

    def test_the_default_dcs_fit_a_small_network(self):
        self.write(f=LINE)
        self.assertEqual(self.said('sweep --network f --iterations 5', 'DCs')[0]['dcs'], '1')
        self.assertEqual(self.rows('sweep --network f,nsfnet --iterations 5')[-1]['dcs'], '7')
        self.refused('simulate --network f --dcs 7', '--dcs')

    def test_tables_of_formats(self):
        self.write(f=LINE)
        run = 'poisson --network f --rates 200 --slices 40 --requests 500 --erlang 30 --modulations m'

        def blocking(text, *words):
            self.write(m=text)
            return self.said(run, *words)[0]['blocking']

        four = blocking('gbps,slices,reach_km\n100,4,900\n')
        self.assertNotEqual(blocking('gbps,reach_km,lanes\n100,900,4\n', 'slices', "'lanes'"), four)
        self.assertEqual(blocking('Bit rate,Number of slots,Maximum reach\n100G,4,900\n'), four)
        self.assertEqual(blocking('gbps,bandwidth (GHz),reach\n100,50,900\n', 'read as slices'), four)
        self.assertEqual(blocking('name,reach,spectral efficiency\nQPSK,900,2\n', '1 slice'), four)
