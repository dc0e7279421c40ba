"""Traces and pictures of the spectrum, above all with failures."""
from pathlib import Path

from harness import Case, parse

HEADER = 'start,end,kind,from,to\n'
RING = 'from,to,km\nA,B,100\nB,C,100\nC,D,100\nD,A,150\n'


def trace(path='trace.csv'):
    return parse(Path(path).read_text())


class Traces(Case):
    def test_a_request_keeps_its_path_when_the_next_change_adds_a_detour(self):
        self.write(ring_csv=RING, cuts_csv=f'{HEADER}1,3,link,A,B\n3,,link,B,C\n',
                   asks_csv='time,from,to,holding,gbps\n0,A,B,1,10\n2,A,B,1,10\n4,C,B,1,10\n')
        self.eonsim('poisson --network ring.csv --paths 1 --failures cuts.csv --replay asks.csv --trace trace.csv')
        self.assertEqual([row['path'] for row in trace()], ['A > B', 'A > D > C > B', 'C > D > A > B'])

    def test_a_trace_with_failures_replays_alike(self):
        self.write(cuts_csv=f'{HEADER}3,6,link,8,9\n')
        for failures in ('--failures cuts.csv', '--failure-rate 5e4 --repair 1 --protection restore --resume'):
            flags = f'poisson --preset deeprmsa --paths 2 {failures}'
            drawn, = self.rows(f'{flags} --warm-up 300 --requests 1500 --holding 2 --trace trace.csv')
            played, = self.rows(f'{flags} --replay trace.csv --trace again.csv')
            self.assertEqual(trace('again.csv'), trace())
            self.assertLess(float(drawn['availability']), 1)
            for column in ('blocking', 'dropped', 'availability'):
                self.assertAlmostEqual(float(played[column]), float(drawn[column]), msg=column)

    def test_a_pipe_is_not_replayed_twice(self):
        self.write(ring_csv=RING)
        for flags in ('--trace trace.csv', '--heuristic first-fit,last-fit', '--replications 2'):
            done = self.eonsim(f'poisson --network ring.csv --replay /dev/stdin {flags}', status=2,
                               input='time,from,to,holding,gbps\n0,A,B,1,10\n')
            self.assertIn('a pipe can be read only once', done.stderr)

    def test_no_output_overwrites_an_input_or_another_output(self):
        self.write(ring_csv=RING)
        for command in ('simulate', 'poisson'):
            self.refused(f'{command} --network ring.csv --trace ./ring.csv', '--trace', 'overwrite ring.csv')
            self.refused(f'{command} --trace a.svg --spectrum-plot a.svg', '--spectrum-plot', 'overwrite a.svg')
        self.assertEqual(Path('ring.csv').read_text(), RING)
        self.write(flags_toml='requests = 10\n')
        self.refused('poisson --config flags.toml --trace flags.toml', 'overwrite flags.toml')
        self.refused('poisson --out kept --trace kept/runs.csv', 'overwrite kept/runs.csv')

    def test_a_failure_shows_in_its_own_iteration(self):
        self.write(ring_csv=RING, cuts_csv=f'{HEADER}3,5,node,A,\n')
        flags = 'simulate --network ring.csv --dc-nodes A --load 1 --iterations 6 --replications 1'
        self.eonsim(f'{flags} --trace healthy.csv')
        self.eonsim(f'{flags} --failures cuts.csv --trace trace.csv')
        self.assertEqual(trace()[:2], trace('healthy.csv')[:2])
        self.assertEqual([row['moved'].split('; ')[0] for row in trace()],
                         ['', '', 'B: A > (no DC)', '', 'B: (no DC) > A', ''])
        self.assertEqual({row['relocations'] for row in trace()}, {'0'})

    def test_a_cut_link_is_drawn_as_cut_and_only_while_it_is(self):
        self.write(ring_csv=RING, cuts_csv=f'{HEADER}3,5,link,A,B\n')
        flags = 'simulate --network ring.csv --load 1 --iterations 6 --failures cuts.csv --spectrum-plot s.svg'
        for moment in range(2, 6):
            self.eonsim(f'{flags} --spectrum-at {moment}')
            self.assertEqual('>cut<' in Path('s.svg').read_text(), moment in (3, 4), moment)
