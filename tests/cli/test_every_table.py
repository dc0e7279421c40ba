"""What all tables share: headings, titles, missing values, --columns, gzip and workbooks."""
import gzip
import shutil
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

from harness import DATA, Case, untimed

POISSON = 'poisson --network n --slices 4 --guard 0 --replications 1'
REPLAY = f'{POISSON} --replay requests'
# For each flag: a command that shows its table, the table's fields, and its rows.
TABLES = {
    'network': ('paths --network', 'from,to,km', 'A,B,100\nB,C,250.5'),
    'cities': ('traffic --network n --dcs 1 --iterations 1 --cities', 'name,latitude,longitude,population,gdp',
               'C,50,10,1.5,9\nB,51,11,2,30\nA,50,12,3,7'),
    'modulations': ('paths --network n --physics full-load --modulations', 'gbps,slices,snr', '100,4,9\n400,4,26.5'),
    'traffic': ('traffic --network n --dcs 1 --traffic', 'time,from,to,gbps', '1,A,B,2.5\n2,B,C,4'),
    'demands': (f'{POISSON} --widths 1 --erlang 9 --requests 99 --demands', 'from,to,gbps', 'A,B,3\nB,C,1'),
    'replay': (f'{POISSON} --replay', 'time,from,to,holding,slices', '0,A,B,2,4\n1,A,B,1,4\n2.5,A,B,1,4'),
    'routes': ('paths --network n --routes', 'rank,nodes', '2,A > B\n1,A > C > B'),
    'reserved': (f'{REPLAY} --reserved', 'from,to,first,count', 'A,B,1,2\nA,C,1,2'),
    'failures': (f'{REPLAY} --failures', 'start,end,kind,from,to', '0.5,2,link,A,B\n3.5,5,node,A,'),
    'channels': ('gsnr --spans 80 --channels', 'freq,baud,power', '193.1,32,0\n193.2,64,1.5'),
    'series': ('forecast', 'gbps,time', '3,2\n1,1\n4,3\n1.5,4'),
}


def write_workbook(path, text):
    def cell(value):
        if value.replace('.', '').isdigit():
            return f'<c><v>{value}</v></c>'
        return f'<c t="inlineStr"><is><t>{escape(value)}</t></is></c>'

    def link(kind, target):
        return f'<Relationships><Relationship Id="1" Type="/{kind}" Target="{target}"/></Relationships>'

    rows = ''.join(f'<row>{"".join(map(cell, line.split(",")))}</row>' for line in text.splitlines())
    with zipfile.ZipFile(path, 'w', zipfile.ZIP_DEFLATED) as book:
        book.writestr('_rels/.rels', link('officeDocument', 'book.xml'))
        book.writestr('_rels/book.xml.rels', link('worksheet', 'sheet.xml'))
        book.writestr('book.xml', '<workbook><sheets><sheet name="Mine" r:id="1"/></sheets></workbook>')
        book.writestr('sheet.xml', f'<worksheet><sheetData>{rows}</sheetData></worksheet>')


class TableCase(Case):
    def setUp(self):
        super().setUp()
        self.write(n='from,to,km\nA,B,100\nB,C,900\nA,C,1500\n',
                   requests='time,from,to,holding,slices\n0,A,B,1,2\n1,A,B,1,1\n3,A,B,1,2\n6,A,B,1,1\n')

    def result(self, flag, path='t', more=''):
        rows = untimed(self.rows(f'{TABLES[flag][0]} {path} {more}'))
        return [{name: value for name, value in row.items() if name not in (flag, 'columns')} for row in rows]

    def result_of(self, flag, text, more=''):
        self.write(t=text)
        return self.result(flag, more=more)


class EveryTable(TableCase):
    def check_each(self, read):
        """read(flag, headings, rows) must give the result of the plain table."""
        for flag, (_, headings, rows) in TABLES.items():
            with self.subTest(flag):
                self.assertEqual(read(flag, headings, rows), self.result_of(flag, f'{headings}\n{rows}\n'))

    def test_title_and_separator(self):
        def read(flag, headings, rows):
            text = f'Our table,,\n,,\n{headings.upper()}\n{rows}\n'
            return self.result_of(flag, text.replace(',', ';').replace('.', ','))
        self.check_each(read)

    def test_columns_reaches_every_field(self):
        def read(flag, headings, rows):
            fields = headings.split(',')
            choices = ','.join(f'{flag}.{field}=Spalte{k}' for k, field in enumerate(fields))
            header = ','.join(f'Spalte{k}' for k in range(len(fields)))
            return self.result_of(flag, f'{header}\n{rows}\n', f'--columns {choices}')
        self.check_each(read)

    def test_gzip(self):
        def read(flag, headings, rows):
            Path('packed').write_bytes(gzip.compress(f'{headings}\n{rows}\n'.encode()))
            return self.result(flag, 'packed')
        self.check_each(read)

    def test_workbook(self):
        def read(flag, headings, rows):
            write_workbook('book', f'Our table\n\n{headings}\n{rows}')
            return self.result(flag, 'book:mine')
        self.check_each(read)

    def test_json_is_refused_as_json(self):
        for text in ('{"100": [{"slots": 4}]}', '[\n [0, 1],\n [1, 0]\n]'):
            self.write(t=text)
            for flag in TABLES.keys() - {'network', 'routes'}:
                self.refused(f'{TABLES[flag][0]} t', 't:1', 'JSON')


class Headings(TableCase):
    def test_other_ways_to_write_a_table(self):
        for flag, text in [
            ('network', 'Link\tNode A\tNode B\tLength\n1 A B 100\n2 B C\t250.5'),
            ('cities', 'ID,Lat,Long,Pop,GDP\nC,50,10,1.5,9\nB,51,11,2,30\nA,50,12,3,7'),
            ('cities', 'id,name,lat,lon,pop,gdp\n1,C,50,10,1.5,9\n2,B,51,11,2,30\n3,A,50,12,3,7'),
            ('modulations', 'Line rate,Slots,Min. GSNR [dB],Margin (dB)\n100,4,9,1\n400,4,26.5,1'),
            ('traffic', 'time,from,to,gbps\n1,A,B,2.5\n1,B,C,NULL\n2,B,C,4'),
            ('demands', 'src,dst,probability\nA,B,0.75\nB,C,0.25'),
            ('replay', 'start_time,src,dst,end_time,slots\n0,A,B,2,4\n1,A,B,2,4\n2.5,A,B,3.5,4'),
            ('routes', 'path,km\n"(\'A\', \'C\', \'B\')",None\n"[""A"", ""B""]",100'),
            ('reserved', 'from,to,first slot,last slot\nA,B,1,2\nA,C,1,2'),
            ('failures', 'Start time (min),End time (min),Source,Target\n30,120,A,B\n210,300,A,NaN'),
            ('failures', 'time,duration,type,node_a,node_b\n0.5,1.5,Link,A,B\n3.5,1.5,node,A,None'),
            ('channels', 'Centre frequency [THz],Symbol rate (GBaud),Tx power\n193.1,32,0\n193.2,64,1.5 dBm'),
        ]:
            with self.subTest(text):
                _, headings, rows = TABLES[flag]
                self.assertEqual(self.result_of(flag, text), self.result_of(flag, f'{headings}\n{rows}\n'))

    def test_channels_in_other_units(self):
        row = self.result_of('channels', 'frequency_hz,baud_mbd,dbm\n193.1e12,32000,0\n')[0]
        plain = self.result_of('channels', 'freq,baud,power\n193.1,32,0\n')[0]
        for name, value in plain.items():
            self.assertAlmostEqual(float(row[name]), float(value))

    def test_titles_that_look_like_rows(self):
        for flag, title, table in [
            ('cities', 'Name,Backbone\n', 'name,lat,lon\nC,50,10\nB,51,11\nA,50,12'),
            ('cities', 'Made by;me\n', 'name;\nC;\nB;\nA;'),
            ('routes', 'Route\n\n', 'nodes\nA > C > B'),
            ('series', 'Exported,2024-01-31\n', 'time,value\n1,5\n2,7\n3,6'),
            ('traffic', 'Exported,2024-01-31,,\n', ',A,B,C\nA,0,1,2\nB,3,0,4\nC,5,6,0'),
            ('network', 'Study 2024\n', '\tA\tB\tC\nA\t0\t1\t2\nB\t1\t0\t4\nC\t2\t4\t0'),
        ]:
            with self.subTest(title):
                self.assertEqual(self.result_of(flag, title + table), self.result_of(flag, table))

    def test_labels_without_a_corner_are_no_title(self):
        rows = 'A,0,9,0\nB,4,0,9\nC,0,4,0\n'
        for flag in ('network', 'traffic'):
            self.assertEqual(self.result_of(flag, 'C B A\n' + rows.replace(',', ' ')),
                             self.result_of(flag, ',C,B,A\n' + rows))

    def test_names_that_are_nearly_one_get_a_notice(self):
        for name in ('NEW YORK', 'New\u00a0York', 'New York.'):
            self.write(t=f'from,to,km\nA,New York,1\n{name},A,2\n')
            self.assertEqual(self.said('network --network t', 'two nodes')[0]['nodes'], '3')

    def test_what_is_lacking_is_named(self):
        for flag, text, *words in [
            ('modulations', 'Formats,\ngbps,slices\n100,3', 't:2', 'reach or snr'),
            ('channels', 'freq,baud,Power (mW)\n193.1,32,1', "'Power (mW)'", 'unknown unit'),
            ('replay', 'time,from,to,holding,gbps\n1,A,B,None,5', 't:2', "no value for 'holding'"),
            ('reserved', 'from,to,first,last\nA,B,2,1', 't:2', "last '1'"),
            ('failures', 'start,end,from,Ziel\n1,2,A,B', 't:2', "'Ziel'"),
            ('demands', ',A,B,C\nAx,0,1,2\nB,1,0,2\nC,1,2,0', 't:2', "'Ax'"),
            ('network', ',A,B,C\nA,0,1,2\nBx,1,0,2\nC,2,2,0', 't:3', "'Bx'"),
            ('network', '{"nodes": [{"id": 1}, {"id": 2}], "links": [{"from": 1, "to": 2, "km": Infinity}]}',
             "'Infinity'"),
        ]:
            self.write(t=text)
            self.refused(f'{TABLES[flag][0]} t', *words)
        self.refused('network --columns colour=x', "'colour=x'", 'departure', 'channels')

    def test_missing_values_of_a_series(self):
        whole = self.result_of('series', '1.5\n2\n2.5\n7\n3\n')
        for word in ('None', 'NULL', 'NaN', 'NA', '#N/A'):
            for text in (f'value\n1,5\n{word}\n2,5\n7\n3\n',
                         f't,rx\n0,{word}\n1,1.5\n2,{word}\n3,2.5\n4,7\n5,3\n6,\n'):
                self.write(t=text)
                self.assertEqual(self.said('forecast t', 'missing'), whole, text)

    def test_infinity_in_an_unused_attribute(self):
        self.write(t='{"nodes": [{"id": 1, "a": Infinity}, {"id": "NaN Infinity", "a": -Infinity}],'
                     ' "links": [{"from": 1, "to": "NaN Infinity", "km": 5}]}')
        self.assertEqual(self.rows('paths --network t --from 1')[0]['to'], 'NaN Infinity')

    def test_names_in_any_letter_case(self):
        self.write(t='from,to,km\nÅre,NA,1\nNA,Αθήνα,2\nΑθήνα,İzmir,4\n')
        self.assertEqual(self.rows('paths --network t --from åRE --to ΑΘΉΝΑ')[0]['km'], '3')
        self.assertEqual(self.rows('paths --network t --from na --to izmir')[0]['km'], '6')


class Positions(Case):
    def setUp(self):
        super().setUp()
        self.write(n='from,to,km\n10,1,100\n1,2,200\n')

    def flows(self, text, *words):
        self.write(t=text)
        rows = self.said('traffic --network n --dcs 1 --traffic t', *words)
        return {(row['time'], row['from'], row['to']): float(row['gbps']) for row in rows if row['gbps'] != '0'}

    def test_a_matrix_without_labels_follows_the_numbers(self):
        self.assertEqual(self.flows('0,5,0\n0,0,7\n0,0,0\n', 'order of their numbers'),
                         {('1', '1', '2'): 5, ('1', '2', '10'): 7})

    def test_numbers_as_labels_are_names(self):
        for text in (',10,1,2\n10,0,5,0\n1,0,0,7\n2,0,0,0', '0,10,1,2\n10,0,5,0\n1,0,0,7\n2,0,0,0',
                     '10,1,2\n10,0,5,0\n1,0,0,7\n2,0,0,0', '10,1,2\n0,5,0\n0,0,7\n0,0,0'):
            self.assertEqual(self.flows(text, 'Gb/s'), {('1', '10', '1'): 5, ('1', '1', '2'): 7}, text)

    def test_labelled_matrices_below_each_other_are_steps(self):
        for between in ('', ',2,1\n'):
            self.assertEqual(self.flows(f',2,1\n2,0,5\n1,0,0\n{between}2,0,6\n1,0,0\n', '2 matrices'),
                             {('1', '2', '1'): 5, ('2', '2', '1'): 6})

    def test_routes_that_count_from_zero_follow_the_numbers(self):
        self.write(r='{"routes": [{"src": 1, "dst": 2, "paths": [[1, 0, 2]]}]}')
        rows = self.said('paths --network n --routes r --from 2', 'order of their numbers')
        self.assertEqual([row['nodes'] for row in rows], ['2 > 1 > 10'])


class Sndlib(TableCase):
    def flows(self, *steps):
        """Each step is a list of demands such as 'AB3'."""
        shutil.rmtree('steps', ignore_errors=True)
        Path('steps').mkdir()
        for number, demands in enumerate(steps):
            lines = ''.join(f' d ( {a} {b} ) 1 {value}000 UNLIMITED\n' for a, b, value in demands)
            Path(f'steps/{number}.txt').write_text(f'?SNDlib\nDEMANDS (\n{lines})\n')
        rows = self.rows('traffic --network n --dcs 1 --traffic steps')
        return [row['time'] + row['from'] + row['to'] + row['gbps'] for row in rows if row['gbps'] != '0']

    def test_demands_run_both_ways_unless_some_pair_is_listed_both_ways(self):
        self.assertEqual(self.flows(['AB3'], ['CB2']), ['1AB3', '1BA3', '2BC2', '2CB2'])
        self.assertEqual(self.flows(['AB3'], ['BA2']), ['1AB3', '2BA2'])
        self.assertEqual(self.flows(['AB3', 'BA0', 'BC1']), ['1AB3', '1BC1'])

    def test_requests_too(self):
        both = self.result_of('demands', 'from,to,gbps\nA,B,3\nB,A,3\n')
        self.write(t='<network><demands><demand><source>A</source><target>B</target>'
                     '<demandValue>3</demandValue></demand></demands></network>')
        self.said(f'{TABLES["demands"][0]} t', 'both ways')
        self.assertEqual(self.result('demands'), both)


class PackedFiles(TableCase):
    def setUp(self):
        super().setUp()
        shutil.copy(DATA / 'study.xlsx', 'b.xlsx')

    def test_sheets_by_name_and_number(self):
        self.assertEqual(self.said('network --network b.xlsx', "the one read is 'Links'")[0]['mean_km'], '175.25')
        rows = self.said('traffic --network b.xlsx:1 --dcs 1 --traffic b.xlsx:traffic')
        self.assertEqual([row['gbps'] for row in rows if row['gbps'] != '0'], ['10.5', '20', '30.125'])
        self.refused('network --network b.xlsx:Cities', "no sheet 'Cities'", "'Requests'")
        self.refused('network --network n:Links', 'no sheets')

    def test_a_sheet_is_stored_and_guarded_like_a_file(self):
        command = 'poisson --network b.xlsx:Links --replay b.xlsx:Requests --slices 4 --guard 0'
        self.assertEqual(self.rows(f'{command} --out d')[0]['blocking'], '0.25')
        self.refused(f'{command} --trace b.xlsx', 'overwrite')
        with zipfile.ZipFile('b.xlsx', 'a') as book:
            book.writestr('more', '')
        self.refused(f'{command} --out d', 'has changed')

    def test_a_workbook_is_limited_by_its_unpacked_size(self):
        write_workbook('book', 'from,to,km' + ' ' * (33 << 20))
        self.refused('network --network book', 'unpacked', '32 MiB')

    def test_other_archives_are_refused(self):
        with zipfile.ZipFile('z', 'w') as archive:
            archive.write('n')
        self.refused('network --network z', 'no .xlsx workbook')

    def test_a_folder_may_hold_packed_steps(self):
        Path('steps').mkdir()
        Path('steps/1.csv').write_text('from,to,gbps\nA,B,1\n')
        for name, gbps in [('1', 1), ('2', 2), ('backup', 9)]:
            Path(f'steps/{name}.csv.gz').write_bytes(gzip.compress(f'from,to,gbps\nA,B,{gbps}\n'.encode()))
        write_workbook('steps/3.xlsx', 'from,to,gbps\nA,B,3')
        rows = self.result('traffic', 'steps')
        self.assertEqual([row['gbps'] for row in rows if row['gbps'] != '0'], ['1', '2', '3'])
        Path('steps/2.csv.gz').write_bytes(Path('steps/2.csv.gz').read_bytes()[:-4])
        self.refused(f'{TABLES["traffic"][0]} steps', '2.csv.gz', 'cut short')
