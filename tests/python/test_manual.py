"""The manual's code runs, and the package's types hold."""
import re
import subprocess
import sys
from pathlib import Path

import pytest

import eonsim

ROOT = Path(__file__).resolve().parents[2]


def run_page(name):
    names = {}
    for block in re.findall(r'^```python\n(.*?)^```', (ROOT / name).read_text(), re.M | re.S):
        exec(block, names)
    return names


@pytest.mark.filterwarnings('default')
def test_the_python_page_draws_its_plot():
    names = run_page('docs/how-to/use-python.md')
    assert 'lowest-slice' in Path('blocking.svg').read_text()
    assert set(names['runs']['heuristic']) == {'first-fit', 'emptiest_path'}
    assert set(names['forecasts']['forecast']) == {'arima', 'last_value'}


def test_the_readme_gives_what_its_command_shows():
    assert f" {run_page('README.md')['runs']['blocking'].mean():.5f} " in (ROOT / 'README.md').read_text()


def test_the_reference_has_every_public_name():
    page = (ROOT / 'docs/reference/python.md').read_text()
    assert [name for name in eonsim.__all__ if f'`{name}`' not in page] == []


def test_the_learning_page_plays_both_games():
    names = run_page('docs/how-to/train-an-agent.md')
    assert names['observations'].shape == (1024, 54)
    assert names['info']['bbp'] == eonsim.simulate(policy='rb/maxd', alpha=200, replications=1)['bbp'][0]


def test_the_stubs_refuse_a_wrong_call():
    Path('use.py').write_text('import eonsim\n\n\ndef width(request: eonsim.Request) -> int:\n'
                              '    return request.needs("first")\n')
    done = subprocess.run([sys.executable, '-m', 'mypy', '--strict', 'use.py'], capture_output=True, text=True)
    assert re.findall(r'^use.py:(\d+): error.*\[(.*)\]$', done.stdout, re.M) == [('5', 'arg-type')]
