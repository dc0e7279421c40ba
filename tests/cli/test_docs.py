"""The manual shows only what is so."""
import os
import re
import subprocess
from pathlib import Path

from harness import EONSIM, ROOT, Case

PAGES = {page: page.read_text() for page in [*ROOT.glob('*.md'), *ROOT.glob('docs/*/*.md')]}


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
                    self.assertIn(anchor, [heading.lower().replace(' ', '-') for heading in headings], page.name)

    def test_every_flag_is_documented(self):
        for flag in set(re.findall(r'--[a-z-]+', self.eonsim('--man').stdout.replace('\\-', '-'))):
            self.assertTrue(re.search(f'{flag}(?![a-z-])', ''.join(PAGES.values())), flag)
