"""--format latex."""
from harness import SMALL, Case


class Latex(Case):
    def lines(self, arguments):
        return self.eonsim(f'{arguments} --format latex').stdout.splitlines()

    def test_a_mean_shares_its_cell_with_its_interval(self):
        command = f'compare {SMALL} --policy rb/rand --alpha 10 --beta-r 0 --replications 3'
        lines = [line for line in self.lines(command) if not line.startswith('%')]
        self.assertEqual(lines[:4], [r'\begin{tabular}{lrrrr}', r'\toprule',
                                     r'policy & bbp \% & unserved \% & gain (points) & relocations \\', r'\midrule'])
        self.assertEqual(lines[6:], [r'\bottomrule', r'\end{tabular}'])
        for line, row in zip(lines[4:6], self.rows(command)):
            mean, interval = (f'{100 * float(row[name]):.2f}' for name in ('bbp', 'bbp_ci'))
            self.assertEqual(line.split(' & ')[:2], [row['policy'], rf'{mean} $\pm$ {interval}'])
        self.assertNotIn(r'\pm', ''.join(self.lines(f'{command} --replications 1')))

    def test_a_tiny_number_is_a_power_of_ten(self):
        command = 'poisson --preset deeprmsa --erlang 90'
        self.assertIn('9.3e-05', self.eonsim(command).stdout)
        self.assertIn(r'$\pm$ $9.3\times 10^{-5}$', ''.join(self.lines(command)))

    def test_names_stay_text(self):
        table = '\n'.join(self.lines(f'paths {self.hostile_network()} --paths 1'))
        self.assertIn(r'50\%\_a', table)
        self.assertNotRegex(table, '[<>`]')
        self.write(net_csv='from,to,km\nA^^M\\input x,B,100\n')
        [nodes] = [line for line in self.lines('network --network net.csv') if 'input' in line]
        self.assertRegex(nodes, r'^% [^^]*$')
