"""Any two flags either work together, with traces and plots, or are refused by name."""
import re
import shlex
import subprocess
from collections import Counter
from pathlib import Path

from flag_pairs import FLOWS, REQUESTS, SMALL_FLOWS, SMALL_REQUESTS, as_arguments, draw, write_files
from harness import EONSIM, Case, parse, untimed

CAUSES = ['no_path', 'full_link', 'fragmented', 'poor_signal', 'declined']
SHARES = ['bbp', 'unserved', 'blocked_pairs', 'outage_unserved', 'blocking', 'bandwidth_blocking', 'spectrum_use',
          'dropped', 'availability']


class FlagPairs(Case):
    def setUp(self):
        super().setUp()
        write_files()
        self.refusals = 0

    def watched(self, command, flags, plots):
        """The result and the trace, or nothing if the flags are refused."""
        arguments = f'{command} {as_arguments(flags)} --replications 1 --threads 1 --format csv'
        done = subprocess.run([EONSIM, *shlex.split(f'{arguments} --trace trace.csv {plots}')],
                              capture_output=True, encoding='utf-8')
        if done.returncode == 2:
            self.assertRegex(done.stderr.splitlines()[-1], '|'.join(f'--{name}' for name in flags) + r'|\.csv:')
            self.refusals += 1
            return None
        self.assertEqual(done.returncode, 0, done.stderr)
        row, = untimed(parse(done.stdout))
        for name in SHARES:
            self.assertTrue(0 <= float(row.get(name) or 0) <= 1, name)
        if command == 'simulate':  # a request trace is a run of its own, which the caller compares
            self.assertEqual([row], untimed(parse(self.eonsim(arguments).stdout)))
        return row, parse(Path('trace.csv').read_text())

    def test_every_scenario_flag_is_among_the_choices(self):
        for command, choices in (('simulate', FLOWS), ('poisson', REQUESTS)):
            section = self.eonsim(f'{command} --help').stdout.split('Scenario')[1].split('\n\n')[0]
            flags = set(re.findall(r'^ +--([a-z-]+)', section, re.M))
            self.assertGreater(len(flags), 30)
            self.assertEqual(flags, {name for choice in choices for name in choice})

    def test_in_the_papers_model(self):
        scenarios = list(draw(SMALL_FLOWS, FLOWS, 80))
        for flags in scenarios:
            with self.subTest(as_arguments(flags)):
                if outcome := self.watched('simulate', flags, '--spectrum-plot spectrum.svg'):
                    self.check_flow_trace(*outcome)
        self.assertLess(self.refusals, len(scenarios) / 5)

    def check_flow_trace(self, row, trace):
        def total(column):
            return sum(float(iteration[column]) for iteration in trace)

        self.assertAlmostEqual(total('rejected_gbps'), float(row['unserved']) * total('flow_gbps'), delta=1e-6)
        self.assertEqual(total('relocations'), float(row['relocations']))

    def test_in_the_request_model(self):
        scenarios = list(draw(SMALL_REQUESTS, REQUESTS, 120))
        for flags in scenarios:
            with self.subTest(as_arguments(flags)):
                if outcome := self.watched('poisson', flags, '--plot blocking.svg --spectrum-plot spectrum.svg'):
                    self.check_request_trace(*outcome)
        self.assertLess(self.refusals, len(scenarios) / 5)

    def check_request_trace(self, row, trace):
        counted = [request for request in trace if request['warm_up'] == '0']
        self.assertEqual(len(counted), int(row['requests']))
        outcomes = Counter(request['outcome'] for request in counted)
        for cause in CAUSES:
            self.assertAlmostEqual(outcomes[cause] / len(counted), float(row[cause]), msg=cause)
        self.assertAlmostEqual(1 - outcomes['carried'] / len(counted), float(row['blocking']))
        for request in trace:
            nodes = request['path'].split(' > ')
            if request['outcome'] == 'carried':
                self.assertEqual((nodes[0], nodes[-1]), (request['from'], request['to']))
                self.assertEqual(len(nodes), len(set(nodes)))
