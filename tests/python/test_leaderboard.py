"""The published benchmark from Python, and the script that makes its candidates."""
import os
import runpy
from pathlib import Path

import numpy as np
import pytest

import eonsim

ROOT = Path(__file__).resolve().parents[2]


def own(request):
    channels = (request.first_fit(path, request.needs(path)) for path in range(request.paths))
    return next(filter(None, channels), None)


def test_a_heuristic_in_python_enters():
    board = eonsim.leaderboard(heuristic=['first-fit', own], problems=['maskrsa/nsfnet'], quick=True, replications=1,
                               out='board')
    assert list(board.ranking['heuristic']) == ['first-fit', 'own'] and 'not the published' in board.basis
    assert np.array_equal(*board.curves['blocking'].reshape(2, 3)) and board.curves['blocking'][-1] > 0
    assert '<td>own</td>' in Path('board/report.html').read_text()
    with pytest.raises(ValueError, match='--problems'):
        eonsim.leaderboard(problems='nsfnet')


def test_the_published_candidates_give_the_published_blocking(monkeypatch):
    monkeypatch.setenv('PATH', f'{Path(os.environ["EONSIM"]).parent}:{os.environ["PATH"]}')
    write_routes = runpy.run_path(str(ROOT / 'examples/published_routes.py'))['write_routes']
    for family in 'deeprmsa', 'maskrsa', 'ptrnet':
        write_routes(family, 'nsfnet', Path())
    published = {'deeprmsa': 0.94, 'maskrsa': 1.10, 'ptrnet-40': 0.98, 'ptrnet-80': 1.40}
    board = eonsim.leaderboard(heuristic='first-fit', problems=[f'{preset}/nsfnet' for preset in published],
                               candidates='.', quick=True, replications=100)
    assert 100 * board.ranking['blocking'] == pytest.approx(list(published.values()), rel=0.12)
