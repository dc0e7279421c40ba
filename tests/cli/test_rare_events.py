"""Events that a study seldom or never sees."""
import re
from pathlib import Path

from harness import SMALL, Case, parse

LINK = 'poisson --network link.csv --bidirectional --widths 1 --guard 0'


def erlang_b(servers, erlang):
    blocking = 1
    for count in range(1, servers + 1):
        blocking = erlang * blocking / (count + erlang * blocking)
    return blocking


class RareEvents(Case):
    def setUp(self):
        super().setUp()
        self.write(link_csv='from,to,km\na,b,100\n')

    def test_an_event_that_never_happened_has_no_interval(self):
        row, = self.rows(f'{LINK} --erlang 1 --requests 100 --failure-rate 1 --baseline guard=0')
        self.assertEqual((row['blocking'], row['dropped'], row['availability']), ('0', '0', '1'))
        for column in ('blocking', 'bandwidth_blocking', 'dropped', 'availability', 'gain'):
            self.assertEqual(row[f'{column}_ci'], '', column)
        row, = self.rows(f'sweep {SMALL} --load 0.1 --summary')
        self.assertEqual([row[name] for name in ('bbp', 'bbp_ci', 'unserved_ci', 'relocations_ci')], ['0', '', '', '0'])

    def test_the_bound_allows_for_bursts(self):
        """A bound below the true blocking may come in 5% of all studies. For independent requests it comes in most."""
        flags = f'{LINK} --slices 250 --erlang 200 --warm-up 2000'
        bound_of_one = float(self.rows(f'{flags} --slices 999 --requests 1000 --replications 1')[0]['blocking_below'])
        true = erlang_b(250, 200)
        independent = round(1.1 * 3 / true)
        bursty = round(1.1 * bound_of_one * 1000 / true)
        without_blocking = []
        for requests, seeds in ((independent, 100), (bursty, 10)):
            self.eonsim(f'{flags} --requests {requests} --replications {seeds} --out {requests}')
            runs = parse(Path(str(requests), 'runs.csv').read_text())
            without_blocking.append(sum(run['blocking'] == '0' for run in runs) / seeds)
        self.assertGreater(without_blocking[0], 0.2)
        self.assertLessEqual(without_blocking[1], 0.05)

    def test_an_error_bar_that_reaches_zero_is_drawn_to_the_axis(self):
        flags = f'{LINK} --slices 20 --erlang 11,18 --requests 500 --replications 2 --plot plot.svg'
        for more in ('', '--heuristic first-fit,last-fit'):
            rows = self.rows(f'{flags} {more}')
            self.assertGreater(float(rows[0]['blocking_ci']), float(rows[0]['blocking']))
            self.assertGreater(float(rows[0]['blocking']), 0)
            picture = Path('plot.svg').read_text()
            # The first line of the grid is the lowest of the plot. A bar is a vertical line in the curve's colour.
            axis = float(re.search(r"gridline.*?d='M[\d.]+,([\d.]+)", picture)[1])
            coloured = ''.join(re.findall(r"stroke='rgb\(  0, 114, 178\)'[^>]* d='([^']*)", picture))
            lines = re.findall(r'M([\d.]+),([\d.]+) L\1,([\d.]+)', coloured)
            self.assertAlmostEqual(max(float(y) for _, *ends in lines for y in ends), axis, delta=0.1)
