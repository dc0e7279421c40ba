import fcntl
import json
import os
import pty
import re
import struct
import subprocess
import termios
from pathlib import Path

from harness import DATA, EONSIM, SMALL, Case, untimed


class Commands(Case):
    def test_columns_keep_their_names(self):
        for arguments, count, columns in [
            (f'simulate {SMALL}', 5, 'seed,bbp,unserved,blocked_pairs,relocations,seconds'),
            (f'compare {SMALL}', 22, 'policy,bbp,bbp_ci,unserved,gain,gain_ci,relocations'),
            (f'tune {SMALL} --alpha 20 --beta-r 0.1 --beta-t 0.1 --fresh-seeds 2', 21,
             'policy,alpha,beta_r,beta_t,bbp,fresh_gain,fresh_gain_ci'),
            ('poisson --preset deeprmsa --erlang 200:300:50 --requests 500', 3,
             'erlang,blocking,blocking_ci,bandwidth_blocking,requests,seconds'),
            ('network', 1, 'nodes,adjacent_pairs,components,mean_km'),
            ('paths --paths 2', 2 * 28 * 27, 'from,to,rank,km,hops,nodes'),
            ('traffic --iterations 1', 28 * 27 + 2 * 21, 'time,from,to,gbps'),
            (f'forecast {DATA}/series.csv --horizon 7', 7, 'step,forecast'),
        ]:
            with self.subTest(arguments):
                rows = self.rows(arguments)
                self.assertEqual(len(rows), count)
                self.assertTrue(','.join(rows[0]).startswith(columns))
                self.assertEqual(len(json.loads(self.eonsim(f'{arguments} --format json').stdout)['rows']), count)

    def test_every_help_has_defaults_and_an_example(self):
        commands = re.findall(r'^  ([a-z-]+)  ', self.eonsim('--help').stdout, re.M)
        self.assertIn('reproduce', commands)
        for command in commands:
            text = self.eonsim(f'{command} --help').stdout
            self.assertIn(f'Example:\n  eonsim {command} ', text)
            self.assertEqual(text.count('\n  --'), text.count('(default: '))

    def test_completion_offers_flags_and_values(self):
        Path('completion').write_text(self.eonsim('--completion').stdout)
        for words, expected in [('compare --tu', '--tuned'), ('simulate --policy lo', 'lookahead')]:
            script = f'. ./completion; COMP_WORDS=(eonsim {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _eonsim'
            offered = subprocess.check_output(['bash', '-c', script + '; echo "${COMPREPLY[@]}"'], text=True)
            self.assertEqual(offered.strip(), expected)

    def test_json_records_version_and_settings(self):
        record = json.loads(self.eonsim(f'simulate {SMALL} --policy h/rand --format json').stdout)
        self.assertEqual(self.eonsim('--version').stdout, f'eonsim {record["version"]}\n')
        self.assertEqual([record['settings'][name] for name in ('alpha', 'slices', 'paths')], [200, 80, 2])

    def test_compare_ranks_pairs_and_concludes(self):
        arguments = f'compare {SMALL} --alpha 20 --beta-r 0 --beta-t 0'
        rows = self.rows(arguments)
        blocking = [float(row['bbp']) for row in rows]
        self.assertEqual(blocking, sorted(blocking))
        self.assertGreater(len(set(blocking)), 5)
        none = next(float(row['bbp']) for row in rows if row['policy'] == 'none')
        for row in rows:
            self.assertAlmostEqual(float(row['gain']), none - float(row['bbp']))
        self.assertEqual(self.rows(f'{arguments} --threads 1 --isa scalar'), rows)
        self.assertRegex(self.eonsim(arguments).stdout, r'(?s)nsfnet, 3 DCs.*unserved.*21\scomparisons')

    def test_one_replication_has_no_interval(self):
        self.assertEqual({row['bbp_ci'] for row in self.rows(f'compare {SMALL} --replications 1')}, {''})
        self.assertNotIn('±', self.eonsim(f'simulate {SMALL} --replications 1').stdout)

    def test_compare_takes_tunes_table(self):
        tuned = self.eonsim(f'tune {SMALL} --alpha 10,20 --beta-r 0,0.1 --beta-t 0 --fresh-seeds 0 --format csv')
        Path('tuned.csv').write_text(tuned.stdout)
        compared = {row['policy']: row for row in self.rows(f'compare {SMALL} --tuned tuned.csv')}
        for policy, alpha, _, _, bbp, *_ in (line.split(',') for line in tuned.stdout.splitlines()[1:]):
            self.assertEqual((compared[policy]['alpha'], compared[policy]['bbp']), (alpha, bbp))

    def test_fresh_seeds_follow_those_of_the_choice(self):
        setting = f'{SMALL} --policy rb/maxr --alpha 20 --beta-r 0'
        fresh = self.rows(f'tune {setting} --replications 2 --fresh-seeds 3')[0]['fresh_gain']
        self.assertIn(fresh, {row['gain'] for row in self.rows(f'compare {setting} --seed 3 --replications 3')} - {'0'})

    def test_config_file_yields_to_the_command_line(self):
        Path('c.toml').write_text('# a grid\nload = [50, 60]\npaths = "1:3:1"\nreplications = 2\n[tune]\nguard = "0,1"')
        self.assertEqual(self.eonsim('sweep --config c.toml --dry-run').stdout, '12 runs\n')
        self.assertEqual(self.eonsim('sweep --config c.toml --paths 9 --dry-run').stdout, '4 runs\n')

    def test_summary_has_each_settings_mean(self):
        runs = self.rows(f'sweep {SMALL} --load 50,60 --replications 2')
        summary = self.rows(f'sweep {SMALL} --load 50,60 --replications 2 --summary')
        self.assertEqual([row['load'] for row in summary], ['50', '60'])
        self.assertAlmostEqual(float(summary[1]['bbp']), (float(runs[2]['bbp']) + float(runs[3]['bbp'])) / 2)

    def test_exported_traffic_reads_back_to_the_same_results(self):
        Path('t.csv').write_text(self.eonsim(f'traffic {SMALL} --seed 4').stdout)
        for policy in ('none', 'rb/rand', 'h/mint --dc-load node'):
            arguments = f'simulate {SMALL} --seed 4 --replications 1 --alpha 20 --beta-r 0 --beta-t 0 --policy {policy}'
            generated = untimed(self.rows(arguments))
            self.assertEqual(untimed(self.rows(f'{arguments} --traffic t.csv')), generated)
            self.assertEqual(generated[0]['relocations'] == '0', policy == 'none')

    def test_exported_network_gives_the_same_results(self):
        self.eonsim('network --export n --plot n.svg')
        self.assertIn('London', Path('n.svg').read_text())
        arguments = 'simulate --paths 3 --iterations 30 --replications 1'
        self.assertEqual(untimed(self.rows(f'{arguments} --network n/links.csv --cities n/cities.csv')),
                         untimed(self.rows(arguments)))

    def test_trace_and_profile_match_the_run(self):
        arguments = f'simulate {SMALL} --replications 1 --policy rb/rand --alpha 20 --beta-r 0'
        run = self.rows(arguments)[0]
        record = json.loads(self.eonsim(f'{arguments} --trace t.csv --profile --format json').stdout)
        self.assertEqual(record['rows'][0]['bbp'], float(run['bbp']))
        self.assertIn('pruned', [row['item'] for row in record['profile']])
        steps = [line.split(',') for line in Path('t.csv').read_text().splitlines()[1:]]
        self.assertAlmostEqual(sum(float(step[4]) / float(step[3]) for step in steps) / 60, float(run['bbp']))
        self.assertEqual(sum(int(step[7]) for step in steps), int(run['relocations']))

    def test_poisson_reaches_a_precision_or_gives_a_bound(self):
        light, heavy = self.rows('poisson --preset deeprmsa --requests 500 --warm-up 500 --erlang 5,400 '
                                 '--precision 0.05 --max-requests 5e4 --out p')
        self.assertEqual(light['blocking_ci'], '')
        self.assertAlmostEqual(float(light['blocking_below']), 3 * (1 + float(light['erlang']) ** 0.5) / 5e4)
        self.assertLessEqual(float(heavy['blocking_ci']), 0.05 * float(heavy['blocking']))
        self.assertGreater(int(heavy['replications']), 5)
        self.assertIn('upper bound', Path('p/figures/poisson.svg').read_text())

    def test_a_flag_overrides_the_preset(self):
        record = json.loads(self.eonsim('poisson --slices 50 --preset deeprmsa --requests 9 --format json').stdout)
        self.assertEqual([record['settings'][name] for name in ('slices', 'paths')], [50, 5])

    def progress(self, arguments, columns, wanted):
        """The lines that a terminal shows, until one holds `wanted`."""
        screen, terminal = pty.openpty()
        fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack('4H', 24, columns, 0, 0))
        with subprocess.Popen([EONSIM, *arguments.split()], stdout=subprocess.DEVNULL, stderr=terminal) as process:
            os.close(terminal)
            shown = ''
            while not re.search(wanted, shown):
                shown += os.read(screen, 100).decode()
            process.kill()
        os.close(screen)
        return shown.split('\r\x1b[K')

    def test_progress_shows_on_a_terminal(self):
        self.assertIn(' of 100000 runs done', self.progress('simulate --replications 100000 --paths 1', 80, 'left')[-1])

    def test_progress_fits_and_moves_during_one_run(self):
        for arguments in ('poisson --preset deeprmsa --requests 1e11', f'simulate {SMALL} --iterations 1e8'):
            lines = self.progress(f'{arguments} --replications 1', 30, 'left')
            self.assertLess(max(map(len, lines)), 30)

    def test_progress_gives_no_time_left_while_the_runs_are_not_known(self):
        lines = self.progress('poisson --preset deeprmsa --precision 1e-6 --requests 1000', 80, '2 s so far')
        self.assertNotRegex(''.join(lines), 'left|%')

    def test_baseline_pairs_each_row_with_its_own(self):
        grid = f'sweep {SMALL} --load 50,60 --policy rb/rand --alpha 10,20 --beta-r 0'
        rows = self.rows(f'{grid} --baseline policy=none')
        self.assertEqual(len(rows), 6)
        none = {row['load']: float(row['bbp']) for row in rows if row['policy'] == 'none'}
        for row in rows:
            self.assertAlmostEqual(float(row['gain']), none[row['load']] - float(row['bbp']))
        compared = self.rows(f'compare {SMALL} --load 60 --policy rb/rand --alpha 20 --beta-r 0')
        self.assertIn(rows[-1]['gain_ci'], {row['gain_ci'] for row in compared} - {'0'})
