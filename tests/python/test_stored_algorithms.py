"""A folder gives its results only to the algorithms that made them."""
import dataclasses
import functools
import json
import random
import signal
import subprocess
import sys
import threading
import types
from pathlib import Path

import numpy as np
import pytest

import eonsim
from samples import FLOWS, first_fit, run_python, snapshot

SMALL = dict(preset='deeprmsa', requests=60, warm_up=0, replications=2)


def stored(heuristic, out='kept'):
    """The runs' times, which are equal only if the runs were not made again."""
    return eonsim.poisson(**SMALL, heuristic=heuristic, out=out)['seconds'].tolist()


def on_path(path, request):
    return request.first_fit(path, request.needs(path))


class Plain:
    def __init__(self, path):
        self.path = path

    def place(self, request):
        return on_path(int(np.max(self.path)), request)


@dataclasses.dataclass(slots=True, frozen=True)
class Frozen:
    path: int = dataclasses.field(repr=False)

    def place(self, request):
        return on_path(self.path, request)


class Tensor:
    """Like those of libraries for learning, whose pickles hold an address."""
    __dlpack__ = None

    def __init__(self, value):
        self.value = value

    def tolist(self):
        return [self.value]

    def __reduce__(self):
        return Tensor, (id(self),)


def holding(value):
    algorithm = Plain(0)
    algorithm.held = value
    return algorithm


def closure(path):
    return lambda request: on_path(path, request)


def class_attribute(number):
    class Mine(Plain):
        extra = number
    return Mine(0)


def defined(source, **variables):
    return eval(source, {'__name__': '__main__', 'on_path': on_path, **variables})


def in_module(path):
    config = types.ModuleType('config')
    config.PATH = path
    return defined('lambda request: on_path(config.PATH, request)', config=config)


def cyclic(value):
    ring = [value]
    ring.append({'back': ring})
    return holding(ring)


KINDS = {
    'object': Plain,
    'dataclass': Frozen,
    'bound method': lambda k: Plain(k).place,
    'closure': closure,
    'constant': lambda k: defined(f'lambda request: on_path({k}, request)'),
    'keyword': lambda k: defined(f'lambda request: dict({"ab"[k]}=None).get("a")'),
    'partial': lambda k: functools.partial(on_path, k),
    'partial with a keyword': lambda k: functools.partial(lambda request, path: on_path(path, request), path=k),
    'default': lambda k: lambda request, path=k: on_path(path, request),
    'keyword default': lambda k: lambda request, *, path=k: on_path(path, request),
    'global': lambda k: defined('lambda request: on_path(PATH, request)', PATH=k),
    'global of a helper': lambda k: defined('lambda request: helper(request)',
                                            helper=defined('lambda request: on_path(PATH, request)', PATH=k)),
    'module': in_module,
    'class attribute': class_attribute,
    'long array': lambda k: Plain(np.insert(np.zeros(5000), 2500, k)),
    'shape': lambda k: Plain(np.zeros((2 + k, 3 - k))),
    'NumPy scalar': lambda k: Plain(np.float32(k)),
    'generator': lambda k: holding(np.random.default_rng(k)),
    'seeded random': lambda k: holding(random.Random(k).random),
    'tensor': lambda k: holding(closure(Tensor(k))),
    'set': lambda k: holding({'a', frozenset({'b', k})}),
    'inner function': lambda k: holding(functools.cache(closure(k))),
    'cycle': cyclic,
}


@pytest.mark.parametrize('kind', KINDS)
def test_an_equal_algorithm_resumes_and_another_is_refused(kind):
    make = KINDS[kind]
    first = make(0)
    times = stored(first)
    before = snapshot()
    with pytest.raises(ValueError, match='kept was made with another heuristic'):
        stored(make(1))
    assert snapshot() == before
    assert stored(make(0)) == stored(first) == times


def test_the_refusal_names_the_parameter_and_sees_a_swap():
    stored([Plain(0), Plain(1)])
    with pytest.raises(ValueError, match="named plain, which differs in 'path';"):
        stored([Plain(1), Plain(0)])


@pytest.mark.parametrize('keyword, make', [
    ('policy', lambda k: lambda now: [][:k]),
    ('allocator', lambda k: lambda pair: k and pair.fill()),
    ('forecast', lambda k: lambda past, horizon: [k] * horizon)])
def test_the_algorithms_of_flows_are_told_apart(keyword, make):
    def run(k):
        settings = FLOWS | {'iterations': 25, 'policy': 'tb/rand', 'alpha': 20, keyword: make(k)}
        return eonsim.simulate(**settings, replications=1, out='kept')['seconds'].tolist()

    assert run(0) == run(0)
    with pytest.raises(ValueError, match=f'another {keyword}'):
        run(1)


def test_the_leaderboard_tells_them_apart():
    def run(path):
        board = eonsim.leaderboard(heuristic=Plain(path), problems='maskrsa/nsfnet', quick=True, replications=1,
                                   out='board')
        return board.ranking['seconds_per_request'].tolist()

    assert run(0) == run(0)
    before = snapshot()
    with pytest.raises(ValueError, match='another heuristic'):
        run(1)
    assert snapshot() == before


PROGRAM = """
import dataclasses, enum, logging, os, sys, eonsim, numpy
from random import choice

class Side(enum.Enum):
    LOW = 1

@dataclasses.dataclass
class Mine:
    path: int
    names: set = dataclasses.field(default_factory=lambda: {'north', 'south', 'east', 'west', Side.LOW, object()})
    weights: object = dataclasses.field(default_factory=lambda: numpy.array([1.5, 'x', None], dtype=object))
    log = logging.getLogger('mine')

    def place(self, request):
        if 'KILL' in os.environ and request.number == 0 and open('kept/runs.csv').read().count('\\n') > 1:
            os.kill(os.getpid(), 9)
        if 'north' in {'north', 'south', 'east'}:
            return choice([request.first_fit(self.path, request.needs(self.path))])

print(eonsim.poisson(preset='deeprmsa', requests=60, heuristic=Mine(int(sys.argv[1])), out='kept')['seconds'].tolist())
"""


def test_a_new_process_resumes_even_after_a_kill(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv('KILL', '')
        assert subprocess.run([sys.executable, '-c', PROGRAM, '0']).returncode == -signal.SIGKILL
    other = subprocess.run([sys.executable, '-c', PROGRAM, '1'], capture_output=True, text=True)
    assert "differs in 'path'" in other.stderr
    commented = '# Lines and docstrings may change.\n' + PROGRAM.replace('request):', 'request):\n        "Places."')
    times = run_python(PROGRAM, '0', PYTHONHASHSEED='1')
    assert run_python(commented, '0', PYTHONHASHSEED='2') == run_python(PROGRAM, '0', PYTHONHASHSEED='3') == times


class Countdown:
    """All runs share a policy, so they change the very object."""

    def __init__(self, left):
        self.left = left

    def decide(self, now):
        self.left = max(0, self.left - 1)
        self.latest = now.iteration


def with_policy(policy, out):
    return eonsim.simulate(**FLOWS, policy=policy, alpha=20, replications=1, out=out)['seconds'].tolist()


def test_an_object_that_its_runs_changed_resumes():
    policy = Countdown(3)
    times = with_policy(policy, 'kept')
    assert policy.left == 0
    assert with_policy(policy, 'kept') == with_policy(Countdown(3), 'kept') == times
    policy.left = 2
    for other in Countdown(0), policy:
        with pytest.raises(ValueError, match="differs in 'left'"):
            with_policy(other, 'kept')


def test_a_change_by_other_runs_gets_a_notice():
    policy = Countdown(100)
    times = with_policy(policy, 'kept')
    with_policy(policy, None)
    with pytest.warns(eonsim.Notice, match="has changed 'left' by running"):
        assert with_policy(policy, 'kept') == times


def test_a_new_function_may_share_a_log_with_the_first():
    log = []

    def logging():
        return lambda request: log.append(request.number)

    assert stored(logging()) == stored(logging())
    assert len(log) == 120


def test_what_cannot_be_inspected_gets_a_notice():
    def locking(path):
        lock = threading.Lock()
        return lambda request: lock and on_path(path, request)

    times = stored(locking(0))
    with pytest.warns(eonsim.Notice, match="'lock' of lambda cannot be compared"):
        assert stored(locking(0)) == times
    with pytest.raises(ValueError, match="differs in 'path'"):
        stored(locking(1))


def test_another_version_of_python_compares_all_but_the_code():
    times = stored(Plain(0))
    file = Path('kept/algorithms.json')
    records = json.loads(file.read_text())
    records['heuristic=plain']['python'] = 'cpython-27'
    records['heuristic=plain']['parts']['Plain.place'] |= {'digest': 'other', 'initial': 'other'}
    file.write_text(json.dumps(records))
    with pytest.warns(eonsim.Notice, match='cannot be compared'):
        assert stored(Plain(0)) == times
    with pytest.raises(ValueError, match="differs in 'path';"):
        stored(Plain(1))


def test_an_algorithm_that_stored_no_run_may_be_corrected():
    with pytest.raises(ZeroDivisionError):
        stored(['first-fit', lambda request: 1 / 0])
    assert len(stored(['first-fit', lambda request: first_fit(request)])) == 4


@pytest.mark.parametrize('text', ['{"heur', '[1]', '{"heuristic=plain": {}}'])
def test_a_damaged_record_is_refused(text):
    stored(Plain(0))
    Path('kept/algorithms.json').write_text(text)
    with pytest.raises(ValueError, match='algorithms.json is damaged'):
        stored(Plain(0))


@pytest.mark.parametrize('source', [
    'def place(request):\n    import own_config\n    return on_path(own_config.PATH, request)',
    'def place(request):\n    from own_config import PATH\n    return on_path(PATH, request)',
    'import own_config\ndef place(request):\n    return on_path(getattr(own_config, "path".upper()), request)'])
def test_a_parameter_counts_however_its_module_is_reached(source, monkeypatch):
    Path('own_config.py').write_text('PATH = 0\n')
    monkeypatch.syspath_prepend(Path.cwd())
    monkeypatch.setitem(sys.modules, 'own_config', None)
    del sys.modules['own_config']
    script = {'__name__': '__main__', 'on_path': on_path}
    exec(source, script)
    assert stored(script['place']) == stored(script['place'])
    sys.modules['own_config'].PATH = 1
    with pytest.raises(ValueError, match='PATH'):
        stored(script['place'])
