"""The published benchmark: its networks, presets, candidates and leaderboard."""
from pathlib import Path

from harness import Case


class Settings(Case):
    def test_the_networks_are_built_in_but_yield_to_a_file(self):
        for name, size in {'usnet': (24, 43), 'jpn48': (48, 82), 'usnet-ptrnet': (24, 43),
                           'cost239-ptrnet': (11, 26)}.items():
            row = self.rows(f'network --network {name}')[0]
            self.assertEqual((int(row['nodes']), int(row['links'])), size)
        Path('usnet').write_text('from,to,km\na,b,100\n')
        self.assertEqual(self.said('network --network usnet', 'in place of the built-in')[0]['nodes'], '2')
