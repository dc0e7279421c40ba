import itertools
import json
import os
import re
import shutil
import statistics
import subprocess
import unittest
from pathlib import Path
from xml.etree import ElementTree

from harness import HOSTILE, Case, parse

FIGURES = ['map', 'flows', 'forecast', 'spectrum', 'tuning', 'lambda', 'gains', 'case-study', 'sensitivity', 'beyond',
           'outages-link-1', 'outages-dc-1', 'outages-dc-2', 'outages-dc-3', 'protocol', 'gains-fresh']
TINY = '--dcs 2 --load 8 --slices 40 --iterations 120 --t-start 50'
# The report runs no script, so a page around it measures it.
FRAME = '''<iframe src="r/report.html" width="%d" onload="
  const page = this.contentDocument;
  document.body.textContent = JSON.stringify({
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    pictures: [...page.images].filter(image => image.naturalWidth > 0).length,
    bold: page.querySelectorAll('b').length,
    verdicts: page.querySelectorAll('.verdict').length})"></iframe>'''


class Report(Case):
    def reproduce(self, **options):
        return self.eonsim(f'reproduce --quick {self.hostile_network()} {TINY} --out r --format csv', **options)

    def test_every_part_is_there_and_names_stay_text(self):
        done = self.reproduce()
        claims = parse(done.stdout)
        self.assertLessEqual({'6.27', '5.6', '2.19', '2.51', '2.31', '3'}, {claim['paper'] for claim in claims})
        for claim in claims:
            if not claim['paper'].startswith('above'):
                outside = abs(float(claim['ours']) - float(claim['paper'])) > float(claim['ours_ci'])
                self.assertEqual(claim['verdict'] == 'differs', outside, claim)
        for figure in FIGURES:
            for ending in ('svg', 'pdf', 'csv', 'gp'):
                self.assertGreater(Path(f'r/figures/{figure}.{ending}').stat().st_size, 0)

        page = Path('r/report.html').read_text()
        self.assertNotRegex(page, r'<script|<b>|(src|href)="(?!data:)')
        for words in ('Quick run', 'calibrated', '&lt;b&gt;&quot;x&quot;', 'eonsim reproduce --quick'):
            self.assertIn(words, page)
        labels = ElementTree.parse('r/figures/map.svg').getroot().itertext()
        self.assertLessEqual(set(HOSTILE), {text.strip() for text in labels})
        self.assertEqual(list(Path().rglob('ran')), [])
        self.assertIn(r'50\%\_a', Path('r/tables/nodes.tex').read_text())
        self.assertIn("\n'=1+1,", Path('r/tables/nodes.csv').read_text())
        self.assertEqual(self.reproduce().stdout, done.stdout)

    def test_the_protocol_is_that_of_every_choice_of_five_fresh_seeds(self):
        scenario = '--network nsfnet --dcs 3 --load 12 --slices 60 --iterations 300 --t-start 20'
        command = f'reproduce --quick {scenario} --protocol-seeds 7 --out r'
        claims = {claim['id']: claim for claim in self.rows(command, env={**os.environ, 'PATH': 'none'})}
        bbp = {}
        for run in self.rows(f'sweep {scenario} --policy all --seed 4 --replications 7'):
            bbp.setdefault(run['policy'], []).append(100 * float(run['bbp']))
        spreads, leads = [], []
        for five in itertools.combinations(range(7), 5):
            means = {policy: statistics.mean(runs[k] for k in five) for policy, runs in bbp.items()}
            family = [mean for policy, mean in means.items() if policy.startswith('h/')]
            spreads.append(max(family) - min(family))
            leads.append(min(mean for policy, mean in means.items() if policy != 'h/rand') - means['h/rand'])
        # Each of the 21 choices has over 2.5%, so the range is that of all of them.
        for name, studies in (('spread-h', spreads), ('best-h/rand', leads)):
            self.assertLess(min(studies), max(studies))
            for column, statistic in (('low', min), ('median', statistics.median), ('high', max)):
                self.assertAlmostEqual(float(claims[name][f'protocol_{column}']), statistic(studies))
        lead = claims['lead-rb']
        self.assertAlmostEqual(float(lead['fresh']), statistics.mean(bbp['rb/minr']) - statistics.mean(bbp['h/rand']))
        for name, claim in claims.items():
            self.assertEqual(claim['protocol_median'] == '', 'time' in name)
            if claim['remains'] and not claim['paper'].startswith('above'):
                usual = [float(claim[f'{way}_low']) <= float(claim['paper']) <= float(claim[f'{way}_high'])
                         for way in ('protocol', 'independent')]
                self.assertEqual(claim['gives_figure'],
                                 ['no', 'if independent', 'if shared', 'yes'][2 * usual[0] + usual[1]])
                self.assertEqual(claim['remains'] == 'no', abs(float(claim['fresh'])) <= float(claim['fresh_ci']))

    def test_without_gnuplot_the_rest_is_written(self):
        self.assertIn('apt-get install gnuplot-nox', self.reproduce(env={**os.environ, 'PATH': 'none'}).stderr)
        self.assertIn('needs gnuplot', Path('r/report.html').read_text())
        self.assertEqual(sorted(path.stem for path in Path('r/figures').glob('*.csv')), sorted(FIGURES))
        self.assertEqual(list(Path('r').rglob('*.svg')), [])

    def test_each_experiment_runs_alone(self):
        scenario = f'{self.hostile_network()} --iterations 60 --t-start 20 --replications 2'
        for command, flags, count in [('lambda', '--dcs 2', 42), ('case-study', '--load 5,6 --dcs 2,3', 4),
                                      ('sensitivity', '--dcs 2', 13), ('beyond', '--dcs 2', 15)]:
            self.assertEqual(len(self.rows(f'{command} {scenario} {flags} --out {command}')), count)
            self.assertTrue(Path(f'{command}/figures/{command}.svg').exists())

    @unittest.skipUnless(shutil.which('chromium') or 'CI' in os.environ, 'Chromium is not installed')
    def test_a_browser_shows_it_at_desktop_and_phone_width(self):
        answers = sum(2 if claim['remains'] else 1 for claim in parse(self.reproduce().stdout))
        for width in (1280, 375):
            Path('frame.html').write_text(FRAME % width)
            # Chromium's sandbox does not start for root.
            flags = ['--no-sandbox'] if os.getuid() == 0 else []
            flags += '''--headless --disable-gpu --no-first-run --disable-background-networking --disable-sync
                --disable-component-update --allow-file-access-from-files --user-data-dir=browser --dump-dom'''.split()
            shown = subprocess.run(['chromium', *flags, Path('frame.html').resolve().as_uri()],
                                   capture_output=True, text=True, timeout=120).stdout
            self.assertEqual(json.loads(re.search('<body>(.*)</body>', shown, re.S)[1]),
                             {'overflow': 0, 'pictures': len(FIGURES), 'bold': 0, 'verdicts': answers})
