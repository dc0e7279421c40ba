"""The tools of perf/, in a small repository whose build, program and Valgrind are stand-ins with known counts."""
import json
import os
import shutil
import subprocess
from pathlib import Path

from harness import ROOT, Case, parse

# A tree's program reports the counts in its kernel/cost. The version of its compiler is $COMPILER.
DEV = r"""#!/bin/sh
tree=$(dirname "$0") && folder=${2:-$tree/build}
read -r instructions mispredicted seconds result searched < "$tree/kernel/cost" || exit 1
echo "$instructions" >> "$BUILD_LOG"
mkdir -p "$folder/CMakeFiles/3"
echo "CMAKE_CXX_COMPILER_VERSION \"${COMPILER:-12}\"" > "$folder/CMakeFiles/3/CMakeCXXCompiler.cmake"
printf 'CMAKE_CXX_COMPILER:PATH=cxx-%s\nCMAKE_HOME_DIRECTORY:INTERNAL=%s\n' "$COMPILER" "$tree" \
  > "$folder/CMakeCache.txt"
cat > "$folder/eonsim" <<END
#!/bin/sh
[ "\$1" != --help ] || { printf 'events: Ir\nfn=start\n0 7\n' > "\$COUNTS"; exit; }
case "\$*" in *--heuristic*) [ $instructions -gt 1000 ] || exit 2;; esac
[ -z "\$COUNTS" ] || printf 'events: Ir Bc Bcm Bi Bim\nfn=int eonsim::search<1>(int)\n0 $instructions 0 %s\n%b' \
  $mispredicted 'fn=main\n0 7 0 0 0 100\n' > "\$COUNTS"
[ ! -e "\$BUILD_LOG.crash" ] || exit 1
echo '{"rows": [{"bbp": $result, "seconds": $seconds}], "profile": [{"item": "searched", "value": $searched}]}'
END
chmod +x "$folder/eonsim"
"""
CMAKE = r"""#!/bin/sh
if [ "$1" = -S ]; then echo "$*" >> "$BUILD_LOG"; exec "$2/dev" build "$4"; fi
exec "$(sed -n 's/^CMAKE_HOME_DIRECTORY:INTERNAL=//p' "$2/CMakeCache.txt")/dev" build "$2"
"""
VALGRIND = r"""#!/bin/sh
while :; do case $1 in --cachegrind-out-file=*) export COUNTS="${1#*=}";; --*) ;; *) exec "$@";; esac; shift; done
"""
SCENARIO = ['--scenario', 'lambda 5']


class PerfTools(Case):
    def setUp(self):
        super().setUp()
        for path, text in [('tools/cmake', CMAKE), ('tools/valgrind', VALGRIND), ('repository/dev', DEV)]:
            Path(path).parent.mkdir(exist_ok=True)
            Path(path).write_text(text)
            Path(path).chmod(0o755)
        self.log = Path('builds.log').resolve()
        self.environment = {**os.environ, 'PATH': f'{Path("tools").resolve()}:{os.environ["PATH"]}', 'CI': '',
                            'BUILD_LOG': str(self.log), 'GIT_CONFIG_GLOBAL': '/dev/null'}
        os.chdir('repository')
        shutil.copytree(ROOT / 'perf', 'perf')
        shutil.copy(ROOT / '.gitignore', '.')
        Path('kernel').mkdir()
        self.git('init', '--quiet')

    def git(self, *words):
        return subprocess.check_output(['git', '-c', 'user.name=test', '-c', 'user.email=test', *words], text=True,
                                       env=self.environment).strip()

    def cost(self, instructions=1000, mispredicted=900, seconds=0.01, result=0.5, searched=100):
        Path('kernel/cost').write_text(f'{instructions} {mispredicted} {seconds} {result} {searched}\n')

    def commit(self, subject='Change', **cost):
        self.cost(**cost)
        self.git('add', '.')
        self.git('commit', '--quiet', '--allow-empty', '-m', subject)
        return self.git('rev-parse', 'HEAD')

    def tool(self, *words, status=0, **environment):
        done = subprocess.run(words, capture_output=True, text=True, env=self.environment | environment)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def with_baseline(self):
        self.cost()
        self.tool('./dev', 'build')
        toolchain = self.tool('python3', '-c', 'import sys; sys.path.insert(0, "perf"); import checkout; '
                              'print(checkout.toolchain(checkout.ROOT / "build"))').strip()
        Path('perf/baseline.json').write_text(json.dumps({'toolchain': toolchain}))
        self.tool('perf/gate', '--renew', *SCENARIO)
        self.commit()

    def test_the_gate_fails_on_more_work_or_other_results(self):
        self.with_baseline()
        for change, failed in [({'instructions': 1010, 'mispredicted': 930}, None),
                               ({'instructions': 1020}, 'instructions'), ({'mispredicted': 1000}, 'mispredicted'),
                               ({'result': 0.6}, 'results'), ({'searched': 102}, 'searched')]:
            self.cost(**change)
            said = self.tool('perf/gate', 'Lambda 5', status=1 if failed else 0)
            self.assertEqual([line.split()[2] for line in said.splitlines() if 'FAILED' in line],
                             [failed] if failed else [])
        self.assertIn("'lambda 30'", self.tool('perf/gate', 'lambda 6', status=2))
        self.assertIn('--renew', self.tool('perf/gate', 'lambda 30', status=2))

    def test_a_gain_tightens_the_baseline_and_ci_insists_on_that(self):
        self.with_baseline()
        self.cost(instructions=900)
        self.tool('perf/gate', *SCENARIO, status=1, CI='true')
        self.git('checkout', 'perf/baseline.json')
        self.assertIn('lowered', self.tool('perf/gate', *SCENARIO))
        self.tool('perf/gate', *SCENARIO, CI='true')
        self.cost()
        self.tool('perf/gate', *SCENARIO, status=1)

    def test_under_another_compiler_it_counts_the_commit_of_the_baseline_or_fails(self):
        self.with_baseline()
        self.commit(instructions=1010, mispredicted=1000)  # a change of layout can do that
        self.cost(mispredicted=1100)
        self.tool('./dev', 'build', COMPILER='13')
        self.assertRegex(self.tool('perf/gate', *SCENARIO, status=1, COMPILER='13'), 'mispredicted.*FAILED')
        self.git('checkout', 'kernel/cost')
        self.assertIn('built in the same way', self.tool('perf/gate', *SCENARIO, COMPILER='13'))
        self.assertIn('-DCMAKE_CXX_COMPILER=cxx-13', self.log.read_text())
        Path('perf/baseline.json').write_text(Path('perf/baseline.json').read_text() + '\n')
        self.commit(instructions=1020)  # it touches the baseline, and is within the tolerance of its parent
        self.tool('perf/gate', *SCENARIO, status=1, COMPILER='13')
        self.tool('perf/gate', *SCENARIO, '--base', 'HEAD~1', COMPILER='13')
        self.tool('perf/gate', *SCENARIO, '--renew', status=2, COMPILER='13')
        self.tool('./dev', 'build')
        self.tool('perf/gate', *SCENARIO, '--renew')
        self.tool('./dev', 'build', COMPILER='13')
        self.tool('perf/gate', *SCENARIO, COMPILER='13')  # the growth is now meant
        self.git('clone', '--quiet', '--depth', '1', Path.cwd().as_uri(), '../shallow')
        os.chdir('../shallow')
        self.tool('./dev', 'build', COMPILER='13')
        self.assertIn('shallow', self.tool('perf/gate', *SCENARIO, status=2, COMPILER='13'))

    def history(self, *words):
        return self.tool('perf/history', *words, *SCENARIO, '--scenario', 'mscl', '--rounds', '2', '--out', 'kept')

    def test_a_history_resumes_and_names_the_commit_of_a_step(self):
        commits = [self.commit(), self.commit('<b>Slow</b> it', instructions=1100, seconds=0.02),
                   self.commit(instructions=1101, seconds=0.0201)]
        self.history(f'{commits[0]}..HEAD', '--every', '2')
        self.assertIn(f'or one of the 1 before it, since {commits[0][:7]}', Path('kept/history.html').read_text())
        self.assertIn('| lambda 5 |', Path('kept/changes.md').read_text())
        self.assertIn('| run/lambda:30 | **+101.0%** |', Path('kept/changes.md').read_text())
        self.log.unlink()
        self.assertIn('1 of 3 commits', self.history(f'{commits[0]}..HEAD'))
        self.assertEqual(self.log.read_text(), '1100\n')

        rows = parse(Path('kept/history.csv').read_text())
        self.assertEqual([(int(row['paths']), float(row['milliseconds'])) for row in rows
                          if (row['commit'], row['scenario']) == (commits[1], 'run')],
                         [(paths, 20) for paths in range(5, 31)])
        self.assertEqual([(row['commit'], row['instructions'], row['mispredicted_branches']) for row in rows
                          if row['scenario'] == 'mscl'], [(commits[1], '1100', '1000'), (commits[2], '1101', '1000')])
        page = Path('kept/history.html').read_text()
        steps = page.split('<h3>Steps</h3>')[1].split('<h3>')[0]
        self.assertRegex(steps, f'{commits[1][:7]}: &lt;b&gt;Slow.*lambda 5.*[+]10.0%')
        self.assertNotIn(commits[2][:7], steps)
        self.assertNotRegex(page, '<b>|<script|src=|href=')
        self.assertEqual(self.git('status', '--porcelain'), '')

    def test_a_commit_that_does_not_build_is_left_out_and_the_page_needs_only_records(self):
        first = self.commit()
        Path('kernel/cost').write_text('')
        self.git('commit', '--quiet', '-am', 'Break')
        self.commit()
        self.assertIn('does not build', self.history(f'{first}..HEAD'))
        page = Path('kept/history.html').read_text()
        [record] = Path('kept').glob(f'records/*/{first}.json')
        content = json.loads(record.read_text())
        self.assertEqual(content['context']['caches'], [])
        self.assertEqual([content['benchmarks'][0][key] for key in ('name', 'real_time', 'time_unit')],
                         ['run/lambda:5', 10, 'ms'])
        Path('kept/history.html').unlink()
        shutil.rmtree('.git')
        self.history()
        self.assertEqual(Path('kept/history.html').read_text(), page)
        record.write_text('{')
        self.assertIn(record.name, self.tool('perf/history', '--out', 'kept', status=2))

    def test_the_record_of_head_takes_the_counts_of_the_gate(self):
        self.with_baseline()
        self.tool('perf/gate', *SCENARIO, '--save', '../counts.json')
        Path('../counts.json').write_text(Path('../counts.json').read_text().replace('1000,', '1234,'))
        self.history('HEAD', '--counts', '../counts.json')
        self.commit(instructions=1100)
        self.history('HEAD', '--counts', '../counts.json')
        self.assertEqual([row['instructions'] for row in parse(Path('kept/history.csv').read_text())
                          if row['scenario'] == 'lambda 5'], ['1234', '1100'])

    def test_a_step_in_time_alone_shows_once_both_are_timed_in_turns(self):
        base = self.commit()
        self.commit(seconds=0.02)
        self.history('HEAD')
        self.history(base, 'HEAD')
        self.assertIn('| run/lambda:5 | +100.0% |', Path('kept/changes.md').read_text())
        self.history(base, 'HEAD', '--time-again')
        self.assertIn('| run/lambda:5 | **+100.0%** |', Path('kept/changes.md').read_text())

    def test_a_crash_is_tried_again_and_a_refusal_is_not(self):
        self.commit()
        crash = Path(f'{self.log}.crash')
        crash.touch()
        self.assertIn('status 1', self.tool('perf/history', 'HEAD', *SCENARIO, '--out', 'kept', status=2))
        crash.unlink()
        self.assertIn('1 of 1 commits', self.history('HEAD'))
        self.assertIn(',lambda 5,', Path('kept/history.csv').read_text())
        self.assertIn('0 of 1 commits', self.history('HEAD'))

    def test_ci_keeps_records_in_a_branch_of_their_own(self):
        shutil.copytree(ROOT / '.ci', '.ci')
        self.commit()
        self.git('init', '--quiet', '--bare', '../origin')
        self.git('remote', 'add', 'origin', '../origin')
        self.tool('.ci/records', 'fetch')
        for name, text in [('a', 'first'), ('b', 'second'), ('a', 'again')]:
            shutil.rmtree('build-history')
            Path('build-history/records/machine').mkdir(parents=True)
            Path(f'build-history/records/machine/{name}.json').write_text(text)
            self.tool('.ci/records', 'push')
        shutil.rmtree('build-history')
        self.tool('.ci/records', 'push', status=128)  # with nothing to push, the branch must stay
        self.tool('.ci/records', 'fetch')
        self.assertEqual({path.name: path.read_text() for path in Path('build-history').rglob('*.*')},
                         {'a.json': 'first', 'b.json': 'second'})
        self.assertEqual(self.git('status', '--porcelain'), '')

    def test_two_commits_are_compared_function_by_function(self):
        self.commit()
        self.cost(instructions=1100, mispredicted=850)
        for words in ([], SCENARIO, ['simulate', '--paths', '5']):
            lines = self.tool('perf/profile', '--diff', 'HEAD', *words).splitlines()
            self.assertEqual([line.split() for line in lines[1:]], [['1,007', '+100', '1,000', '-50', 'all'],
                                                                    ['1,000', '+100', '900', '-50', 'search']])

    def test_one_scenario_is_timed_by_name(self):
        self.commit()
        done = subprocess.run(['perf/check', *SCENARIO], capture_output=True, text=True, env=self.environment)
        self.assertEqual(done.returncode, int('SLOWER' in done.stdout))
        self.assertEqual([line[:24].strip() for line in done.stdout.splitlines()], ['scenario', 'lambda 5'])
        self.assertIn('cannot run', self.tool('perf/check', '--scenario', 'mscl', status=2))
