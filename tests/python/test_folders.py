"""What a call leaves in its folder when it is refused, and the folders that version 1.1 stored."""
import fcntl
import runpy
import shutil
import warnings
from pathlib import Path

import numpy as np
import pytest

import eonsim
from samples import first_fit, results, snapshot

OLD_FOLDERS = Path(__file__).resolve().parents[1] / 'data/format-1-python'
OLD_CALLS = runpy.run_path(str(OLD_FOLDERS / 'calls.py'))['CALLS']
LINE = {'from': ['A', 'B'], 'to': ['B', 'C'], 'km': [100, 200]}
SMALL = dict(network=LINE, demands=1 - np.eye(3), requests=50, warm_up=0, replications=1, heuristic=first_fit)


@pytest.mark.parametrize('change', [dict(demands=np.triu(1 - np.eye(3))), dict(network=LINE | {'km': [1, 2]}),
                                    dict(erlang=7), dict(slices=0), dict(demands=np.ones((4, 4))),
                                    dict(heuristic=lambda request: None)])
def test_a_refused_folder_is_left_as_it_is(change):
    eonsim.poisson(**SMALL, out='kept')
    before, time_of_inputs = snapshot(), Path('kept/inputs').stat().st_mtime_ns
    with pytest.raises(ValueError):
        eonsim.poisson(**SMALL | change, out='kept')
    assert snapshot() == before and Path('kept/inputs').stat().st_mtime_ns == time_of_inputs


@pytest.mark.parametrize('out', ['new/deep/folder', 'empty', 'notes'])
@pytest.mark.parametrize('change', [dict(slices=0), dict(demands=np.zeros((3, 3))), dict(routes=7),
                                    dict(heuristic=lambda request: (0, -5, 1))])
def test_a_refused_call_leaves_nothing_behind(out, change):
    Path('empty').mkdir()
    Path('notes/inputs').mkdir(parents=True)
    Path('notes/inputs/mine.txt').write_text('mine')
    before = snapshot()
    with pytest.raises(ValueError):
        eonsim.poisson(**SMALL | change, out=out)
    assert snapshot() == before


def test_a_refused_leaderboard_leaves_nothing_behind():
    with pytest.raises(ValueError, match='illegal channel'):
        eonsim.leaderboard(heuristic=lambda request: (0, -5, 1), problems='maskrsa/nsfnet', quick=True, out='board')
    assert snapshot() == {}


@pytest.mark.parametrize('name, words', [('kept', 'is a file'), ('kept/runs.csv', 'no manifest'),
                                         ('kept/manifest.json', 'damaged'), ('kept/.lock', 'in use')])
def test_what_is_not_ours_is_left_as_it_is(name, words):
    Path(name).parent.mkdir(exist_ok=True)
    with open(name, 'w') as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        before = snapshot()
        with pytest.raises(ValueError, match=words):
            eonsim.poisson(**SMALL, out='kept')
    assert snapshot() == before


def test_a_lost_input_is_written_again():
    times = eonsim.poisson(**SMALL, out='kept')['seconds']
    shutil.rmtree('kept/inputs')
    assert eonsim.poisson(**SMALL, out='kept')['seconds'] == times
    assert len(list(Path('kept/inputs').iterdir())) == 2


def reopened(name, **change):
    """The runs of the call that made an old folder, and its notices."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter('always')
        runs = OLD_CALLS[name](**{'out': name} | change)
    return runs, ' '.join(str(notice.message) for notice in caught)


@pytest.mark.parametrize('name', OLD_CALLS)
def test_a_folder_of_version_1_1_opens_and_resumes(name):
    shutil.copytree(OLD_FOLDERS / name, name)
    file = Path(name, 'runs.csv')
    lines = file.read_text().splitlines(keepends=True)
    whole, _ = reopened(name)
    assert file.read_text() == ''.join(lines)
    file.write_text(''.join(lines[:-1]))
    resumed, _ = reopened(name)
    assert resumed['seconds'][0] == whole['seconds'][0] and resumed['seconds'][1] != whole['seconds'][1]
    assert results(resumed) == results(whole) == results(reopened(name, out=None)[0])


def test_an_old_folder_knows_an_algorithm_by_name_alone():
    shutil.copytree(OLD_FOLDERS / 'heuristic', 'heuristic')
    for _ in range(2):
        assert 'know shortest by name alone' in reopened('heuristic')[1]


@pytest.mark.parametrize('name', OLD_CALLS)
def test_a_refused_old_folder_is_not_migrated(name):
    shutil.copytree(OLD_FOLDERS / name, name)
    before = snapshot()
    with pytest.raises(ValueError, match='other settings'):
        reopened(name, seed=9)
    assert snapshot() == before


def test_a_migration_that_was_cut_short_goes_on_and_suits_the_command(command):
    shutil.copytree(OLD_FOLDERS / 'demands', 'demands')
    runs, _ = reopened('demands')
    shutil.copy(OLD_FOLDERS / 'demands/manifest.json', 'demands')
    assert results(reopened('demands')[0]) == results(runs)
    [file] = Path('demands/inputs').iterdir()
    [row] = command(f'poisson --preset deeprmsa --demands {file} --requests 400 --warm-up 3000 --replications 2 '
                    '--out demands')
    assert float(row['seconds']) == sum(runs['seconds'])
