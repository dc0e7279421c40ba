"""Folders that release 1.1 stored, some of whose results have been corrected since."""
import shutil
from pathlib import Path

from harness import DATA, Case, parse, stored, untimed

FOLDERS = DATA / 'format-1-release-1.1'
COMMANDS = dict(line.split(': ') for line in (FOLDERS / 'commands.txt').read_text().splitlines())
SOUND = ['warm-up', 'search', 'own-network', 'late-outage']
CORRECTED = ['thresholds', 'early-outage', 'per-rate', 'precision']


def runs_file(folder):
    return Path(folder, 'runs.csv').read_text()


def keep_three_runs(folder):
    Path(folder, 'runs.csv').write_text(''.join(runs_file(folder).splitlines(True)[:4]))


class OlderFolders(Case):
    def setUp(self):
        super().setUp()
        shutil.copytree(FOLDERS, '.', dirs_exist_ok=True)

    def again(self, name):
        return self.eonsim(f'{COMMANDS[name]} --out {name} --format csv')

    def test_a_finished_folder_opens_whole_and_says_if_it_is_corrected(self):
        for name in SOUND + CORRECTED:
            with self.subTest(name):
                done = self.again(name)
                self.assertEqual(runs_file(name), runs_file(FOLDERS / name))
                self.assertEqual('have since been corrected' in done.stderr, name in CORRECTED, done.stderr)
                if name != 'search':
                    seconds = [sum(float(row['seconds']) for row in parse(text))
                               for text in (done.stdout, runs_file(name))]
                    self.assertAlmostEqual(*seconds)

    def test_a_sound_folder_resumes_with_its_own_warm_up(self):
        for name in SOUND:
            with self.subTest(name):
                keep_three_runs(name)
                before = runs_file(name)
                done = self.again(name)
                self.assertTrue(runs_file(name).startswith(before))
                self.assertEqual(stored(name), stored(FOLDERS / name))
                self.assertEqual('default warm-up' in done.stderr, name == 'warm-up', done.stderr)

    def test_a_corrected_folder_puts_its_runs_aside_and_makes_them_all_again(self):
        for name in CORRECTED:
            with self.subTest(name):
                keep_three_runs(name)
                before = runs_file(name)
                resumed = self.again(name)
                self.assertIn(f'{name}/superseded', resumed.stderr)
                self.assertEqual(runs_file(f'{name}/superseded'), before)
                fresh = self.rows(f'{COMMANDS[name]} --out new-{name}')
                self.assertEqual(untimed(parse(resumed.stdout)), untimed(fresh))
                self.assertEqual(stored(name), stored(f'new-{name}'))
                self.assertNotIn('corrected', self.again(name).stderr)

    def test_a_correction_that_shows_in_a_later_setting_only_is_found(self):
        done = self.eonsim(f'{COMMANDS["second-margin"]} --out second-margin')
        self.assertIn('have since been corrected', done.stderr)

    def test_shards_of_both_releases_merge_only_if_they_agree(self):
        for name in ('shard', 'sound-shard'):
            self.eonsim(f'{COMMANDS[name].replace("1/2", "2/2")} --out {name}-2')
            self.refused(f'merge {name} {name}-2 --out whole', f'{name} has runs of an earlier eonsim')
            self.again(name)
        self.refused('merge shard-2 shard --out whole', 'shard has runs of an earlier eonsim')
        self.eonsim('merge sound-shard sound-shard-2 --out whole')
        self.eonsim(f'{COMMANDS["sound-shard"].replace("1/2", "1/1")} --out one')
        self.assertEqual(stored('whole'), stored('one'))
