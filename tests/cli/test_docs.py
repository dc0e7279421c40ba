"""The manual shows only what is so."""
import os
import re
import subprocess
from pathlib import Path

from harness import EONSIM, ROOT, SMALL, Case, parse

PAGES = {page: page.read_text() for page in [*ROOT.glob('*.md'), *ROOT.glob('docs/*/*.md')]}
REFERENCE = PAGES[ROOT / 'docs/reference/commands.md']


def columns_in(section):
    return set(re.findall(r'`([a-z_]+)`', ''.join(re.findall(r'^[|] (`[a-z].*?) [|]', section, re.M))))


def squeezed(text):
    return [' '.join(line.split()) for line in text.splitlines()]


class Docs(Case):
    def test_console_sessions_print_what_they_show(self):
        environment = {**os.environ, 'PATH': f'{Path(EONSIM).parent}:{os.environ["PATH"]}'}
        blocks = re.findall(r'^```console\n(.*?)^```', ''.join(PAGES.values()), re.M | re.S)
        self.assertGreater(len(blocks), 5)
        for command, shown in re.findall(r'^\$ (.*)\n((?:(?!\$ ).*\n)*)', ''.join(blocks), re.M):
            with self.subTest(command):
                done = subprocess.run(['bash', '-ec', command.replace('./dev run', 'eonsim compare')],
                                      capture_output=True, encoding='utf-8', env=environment)
                self.assertEqual(done.returncode, 0, done.stderr)
                for line in squeezed(shown):
                    pattern = '.*'.join(map(re.escape, line.split('...')))
                    self.assertRegex('\n'.join(squeezed(done.stdout)), f'(?m)^{pattern}$')

    def test_listings_equal_their_files(self):
        listings = re.findall(r'<!-- (\S+) -->\n```\w*\n(.*?)^```', ''.join(PAGES.values()), re.M | re.S)
        self.assertGreater(len(listings), 10)
        for path, listing in listings:
            self.assertEqual(listing, (ROOT / path).read_text(), path)

    def test_links_lead_somewhere(self):
        for page, text in PAGES.items():
            for target, anchor in re.findall(r'\]\((?!https:)([^)#]*)#?([^)]*)\)', text):
                self.assertTrue((page.parent / target).exists(), f'{page.name}: {target}')
                if anchor:
                    headings = re.findall(r'^#+ (.*)', (page.parent / (target or page.name)).read_text(), re.M)
                    self.assertIn(anchor, [re.sub(r'[^\w -]', '', heading.lower()).replace(' ', '-')
                                           for heading in headings], page.name)

    def test_the_readme_lists_every_page(self):
        for page in ROOT.glob('docs/*/*.md'):
            self.assertIn(f'({page.relative_to(ROOT)})', PAGES[ROOT / 'README.md'].split('## Manual')[1])

    def test_the_reference_is_up_to_date_and_has_every_flag(self):
        self.assertEqual(REFERENCE, self.eonsim('--reference').stdout)
        for flag in set(re.findall(r'--[a-z-]+', self.eonsim('--man').stdout.replace('\\-', '-'))):
            self.assertRegex(REFERENCE, f'(?m)^[|] `{flag}[ `]')

    def test_the_page_on_combinations_is_up_to_date(self):
        self.assertEqual(PAGES[ROOT / 'docs/reference/combinations.md'], self.eonsim('--combinations').stdout)

    def test_the_reference_has_every_column_and_no_other(self):
        self.write(series_csv='1\n2\n3\n')
        flows = f'{SMALL} --replications 2'
        extras = '--physics full-load --failure-rate 300'
        requests = f'poisson --preset deeprmsa --requests 100,200 {extras} --cores 7 --erlang 20'
        self.eonsim(f'sweep {flows} --out part')
        sections = dict(re.findall(r'^## (.*)\n((?:(?!## ).*\n)*)', REFERENCE, re.M))
        found = {}
        for command in [f'simulate {flows} {extras} --trace trace.csv', f'compare {flows}',
                        f'sweep {flows} --baseline policy=h/rand', f'tune {flows} --alpha 20 --policy rb/rand',
                        f'sweep {flows} --profile',
                        'merge part --out whole', f'lambda {flows}', f'case-study {flows} --load 5',
                        f'sensitivity {flows}', f'beyond {flows}', f'outages {flows}',
                        f'reproduce --quick {flows} --out report', f'{requests} --trace trace.csv --baseline guard=0',
                        'poisson --widths 1 --requests 9 --trace trace.csv',
                        'poisson --preset deeprmsa --requests 2000 --target-blocking 0.01 --bound',
                        'leaderboard --quick --problems deeprmsa/nsfnet --heuristic first-fit --out board', 'network',
                        'paths --from London --to Rome --physics full-load', 'gsnr --spans 80',
                        'traffic --iterations 1', 'forecast series.csv']:
            names = found.setdefault(command.split()[0], set())
            names.update(self.rows(command, env={**os.environ, 'PATH': 'none'})[0])
            if '--trace' in command:
                names.update(parse(Path('trace.csv').read_text())[0])
        found['leaderboard'].update(parse(Path('board/tables/ranking.csv').read_text())[0])
        self.assertEqual(set(found), {name for name in sections if name.islower()})
        shared = columns_in(sections['Results']) | {flag.replace('-', '_') for flag in re.findall(
            r'^[|] `--([a-z-]+)', sections['Scenario flags'], re.M)}
        for command, names in found.items():
            own = columns_in(sections[command])
            known = own | shared
            self.assertEqual({name for name in names - known if name.removesuffix('_ci') not in known}, set())
            self.assertEqual(own - names, set())

    def test_the_reference_has_every_public_name_of_the_library(self):
        headers = ''.join(header.read_text() for header in ROOT.glob('kernel/eonsim/*.h'))
        names = re.findall(r'^(?:class|struct|using) (\w+)(?: [{:=])', headers, re.M)
        names += re.findall(r'^[\w:<>]+ (\w+)\(', headers, re.M)
        self.assertGreater(len(names), 40)
        self.assertEqual([name for name in names if f'`{name}`' not in PAGES[ROOT / 'docs/reference/cpp.md']], [])
