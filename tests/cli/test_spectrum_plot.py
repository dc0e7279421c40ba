"""What --spectrum-plot draws."""
import os
import re
from pathlib import Path

from harness import SMALL, Case, parse


class SpectrumPlot(Case):
    def boxes(self, arguments):
        """Without gnuplot, the command fails and leaves the figure's data."""
        without_gnuplot = {**os.environ, 'PATH': 'none', 'TMPDIR': os.getcwd()}
        said = self.eonsim(f'{arguments} --spectrum-plot s.svg', status=1, env=without_gnuplot).stderr
        rows = parse(Path(re.search(r'data are in (\S+)', said)[1], 'spectrum.csv').read_text())
        return [(int(row['link']), int(row['first_slice']), int(row['slices']), row['kind']) for row in rows]

    def test_each_lightpath_has_its_own_box_and_guard(self):
        self.write(net_csv='from,to,km\nA,B,100\nB,C,100\nA,C,150\n', taken_csv='from,to,first,count\nA,B,0,2\n',
                   asks_csv='time,from,to,holding,slices\n0,B,C,0.5,1\n1,A,B,9,3\n2,A,B,0,1\n')
        run = 'poisson --network net.csv --replay asks.csv --reserved taken.csv --slices 12 --bidirectional'
        working = {(0, 0, 2, 'reserved'), (0, 2, 3, 'occupied'), (0, 5, 1, 'guard'), (0, 6, 1, 'occupied'),
                   (0, 7, 1, 'guard')}
        self.assertEqual(set(self.boxes(run)), working)
        backups = set(self.boxes(f'{run} --protection dedicated')) - working
        self.assertEqual({kind for *_, kind in backups}, {'backup'})
        self.assertEqual(sum(slices for _, _, slices, _ in backups), 2 * (4 + 2))

    def test_the_boxes_of_flows_are_the_used_slices(self):
        run = f'simulate {SMALL} --replications 1'
        self.eonsim(f'{run} --trace trace.csv')
        used = float(parse(Path('trace.csv').read_text())[-1]['spectrum_use']) * 44 * 80
        boxes = self.boxes(run)
        self.assertEqual(sum(slices for _, _, slices, _ in boxes), round(used))
        self.assertEqual({kind for *_, kind in boxes}, {'occupied', 'guard'})
