"""Traffic, series and config files as researchers keep them."""
from pathlib import Path

from harness import Case

TRAFFIC = 'traffic --network n --dcs 1 --traffic'


class Traffic(Case):
    def setUp(self):
        super().setUp()
        self.write(n='from,to,km\nA,B,300\nB,C,500\n')

    def flows(self, path, *words):
        """Of A to B, in each step."""
        rows = self.said(f'{TRAFFIC} {path}', *words)
        return [float(row['gbps']) for row in rows if (row['from'], row['to']) == ('A', 'B')]

    def test_layouts_and_units(self):
        for text, expected, *words in [
            ('time,from,to,MB/s\n1,A,B,500\n', [4]),
            ('time,from,to,rate\n1,A,B,500 MB/s\n2,A,B,500 Mb/s\n', [4, 0.5]),
            ('time,from,to,gbps,class\n1,A,B,5,2\n', [5], "'class'"),
            ('src,dst,demand\nA,B,5\nB,A,6\n', [5], 'Gb/s'),
            ('A B 5\nB A 6\n', [5], 'no header'),
            ('1,A,B,5\n2,A,B,6\n', [5, 6], 'no header'),
            ('0 5 1\n6 0 1\n1 1 0\n\n0 7 1\n6 0 1\n1 1 0\n', [5, 7], 'order'),
            ('Mb/s,C,B,A\nB,1,0,6000\nA,1,5000,0\n', [5]),
            ('date,B-A,A-B\n2 Jan 2024,1,6\n1 Jan 2024,1,5\n', [5, 6], 'Gb/s'),
            ('t,A-B,B-A\n1,,2\n2,5,2\n', [0, 5], 'empty cells'),
            ('t,A_B (Mb/s),total\n1,5000,9\n', [5], "'total'"),
            ('time,from,to,gbps\n1,A,B,5\n1,B,cloud,5\n', [5], 'cloud'),
        ]:
            with self.subTest(text):
                self.write(t=text)
                self.assertEqual(self.flows('t', *words), expected)

    def test_static_traffic_lasts_as_long_as_asked(self):
        self.write(t='from,to,gbps\nA,B,5\n')
        self.assertEqual(self.flows('t --iterations 3'), [5, 5, 5])

    def test_what_cannot_be_placed_is_refused(self):
        for text, *words in [('Zeit,from,to,gbps\n1,A,B,1\n2,A,B,1\n', 't:3', 'Zeit'), ('time,A-B,A-X\n1,1,1\n', 'A-X'),
                             ('0,1\n1,0\n', 'no layout'), ('0,1,1\n1,0,1\n', '2 of its 3'),
                             ('time,from,to,rate (MB)\n1,A,B,1\n', 'unknown unit')]:
            self.write(t=text)
            self.refused(f'{TRAFFIC} t', *words)

    def test_time_means_the_same_in_traffic_and_series(self):
        # Of four steps, the third is missing.
        for times in ['1 2 4', '20231230 20231231 20240102', '202311 202312 202402', '2023-11-30 2023-12-31 2024-02-29',
                      '45000.25 45000.26042 45000.28125', '30-Dec-2023 31-Dec-2023 02-Jan-2024',
                      '1700000000 1700000301 1700000899', '30/12/2023 31/12/2023 02/01/2024']:
            with self.subTest(times):
                rows = list(zip(times.split(), (10, 20, 40)))
                rows = rows[2], rows[0], rows[1]
                self.write(t='time,from,to,gbps\n' + ''.join(f'{time},A,B,{value}\n' for time, value in rows),
                           s='time,value\n' + ''.join(f'{time},{value}\n' for time, value in rows),
                           whole='10\n20\n30\n40\n')
                self.assertEqual(self.flows('t', 'missing steps'), [10, 20, 20, 40])
                self.assertEqual(self.said('forecast s', 'missing steps'), self.rows('forecast whole'))

    def test_times_too_uneven_to_fill_are_refused(self):
        times = ['2024-01-01 10:00:00', '2024-01-01 10:10:00', '2024-01-01 10:10:02']
        self.write(t='time,from,to,gbps\n' + ''.join(f'{time},A,B,1\n' for time in times),
                   s='time,value\n' + ''.join(f'{time},1\n' for time in times))
        for command in (f'{TRAFFIC} t', 'forecast s'):
            self.refused(command, 'uneven', '10:10:02')

    def test_numbered_files_go_in_natural_order(self):
        for folder, text in [('csv', 'from,to,gbps\nA,B,%d\n'),
                             ('txt', '?SNDlib\nMETA (\n unit = GBITPERSEC\n)\nDEMANDS (\n d ( A B ) 1 %d 1\n)\n')]:
            Path(folder).mkdir()
            for number in (8, 9, 11):
                Path(f'{folder}/tm{number}.{folder}').write_text(text % number)
            Path(f'{folder}/notes.md').write_text('mine')
            self.assertEqual(self.flows(folder, 'notes.md', 'missing'), [8, 9, 9, 11])


class Series(Case):
    def test_layouts(self):
        values = [3, 1, 4, 1, 5, 9, 2, 6]
        self.write(plain=''.join(f'{value}\n' for value in values))
        numbered = list(enumerate(values))
        for text, *words in [
            (''.join(f'{k} {value}\n' for k, value in reversed(numbered)),),
            (',0\n' + ''.join(f'{k},{value}\n' for k, value in numbered),),
            ('day,7,8\n' + ''.join(f'2024-05-0{k + 1},0,{value}\n' for k, value in numbered), "'7'"),
            ('date,time,rx\n' + ''.join(f'2024-05-01,{k}:00,{value}\n' for k, value in reversed(numbered)),),
            ('rx\n' + ''.join(f'{value}000 Mb/s\n' for value in values[:-1]) + '0.75 GB/s\n', 'Gb/s'),
            ('load,' + ','.join(map(str, values)), 'row'),
            ('17 5\n' + ''.join(f'{k + 1700000000} 0 {value}\n' for k, value in numbered), 'line 1'),
        ]:
            with self.subTest(text):
                self.write(s=text)
                self.assertEqual(self.said('forecast s', *words), self.rows('forecast plain'))

    def test_repeated_times_name_the_column_that_tells_them_apart(self):
        self.write(s='port,time,value\nrx,1,5\nrx,2,6\ntx,1,7\ntx,2,8\n')
        self.refused('forecast s', 's:4', "'port'")
        self.assertEqual(len(self.rows('forecast s --columns time=none')), 10)


class Config(Case):
    def column(self, text, name):
        self.write(c=text)
        return [row[name] for row in self.rows('sweep --config c --iterations 1 --paths 1 --replications 1')]

    def test_toml_is_toml(self):
        Path('n#1.csv').write_text('from,to,km\nA,B,1\n')
        for text, name, expected in [
            ('network = "n#1.csv"  # mine', 'network', ['n#1.csv']),
            ('network = """\nus\\u00326"""', 'network', ['us26']),
            ('load = [\n  1_000,  # ]\n  2e1,\n]', 'load', ['1000', '20']),
            ('tune.guard = 5\nsweep = { slices = 64 }', 'guard', ['1']),
            ('sweep.guard = 5\nguard = 4', 'guard', ['5']),
            ('dc_nodes = ["Paris", "Rome"]', 'dcs', ['2']),
            ('dc_nodes = ["Paris,Rome", "Oslo"]', 'dcs', ['2', '1']),
            ('dc_nodes = [["Paris"], ["Rome"]]', 'dcs', ['1', '1']),
        ]:
            self.assertEqual(self.column(text, name), expected, text)

    def test_unquoted_values_still_work(self):
        for text, name, expected in [
            ('network = us26 # mine', 'network', ['us26']),
            ('policy = [none,\n rb/rand]', 'policy', ['none', 'rb/rand']),
            ('load = 10:30:10', 'load', ['10', '20', '30']),
            ('load = 1\nload = 5 .5', 'load', ['5', '0.5']),
            ('dc-nodes = Paris, Rome', 'dcs', ['2']),
        ]:
            self.assertEqual(self.column(text, name), expected, text)

    def test_what_is_neither_is_refused(self):
        for text in ('\nnetwork = "us26', '\nload = [1,', '\n[sweep.more]', '\nswep.load = 5', '\nload'):
            self.write(c=text)
            self.refused('sweep --config c', 'c:2')

    def test_long_ranges_of_seeds_are_exact_and_count_once(self):
        self.assertEqual(self.eonsim('sweep --seed 1:1500,1200:2500 --dry-run').stdout, '2500 runs\n')
        rows = self.rows('sweep --seed 2000000000000000:2000000000001001 --network nsfnet --iterations 1 --paths 1')
        self.assertEqual(rows[0]['seed'], '2000000000000000')
