"""Algorithms that are written in Python."""
import re
from types import SimpleNamespace
from typing import Any

# Of each flag that takes one, the method that does the work.
METHODS = {'heuristic': 'place', 'allocator': 'serve', 'policy': 'decide', 'forecast': 'forecast'}


def name_of(algorithm: Any) -> str:
    named = getattr(algorithm, 'func', algorithm)  # of a functools.partial
    name = getattr(named, 'name', None) or getattr(named, '__name__', type(named).__name__)
    return re.sub('[^a-z0-9_-]', '', str(name).lower()).lstrip('-') or 'own'


def declares_preemption(algorithm: Any) -> bool:
    """`preempts` may be a value, or a method as in C++."""
    preempts = getattr(algorithm, 'preempts', False)
    return bool(preempts() if callable(preempts) else preempts)


def shaped(flag: str, algorithm: Any) -> SimpleNamespace:
    """A function and an object alike. A deep copy of this has methods of one new object."""
    if isinstance(algorithm, type):
        raise ValueError(f'--{flag}: {algorithm.__name__} is a class; give an object of it')
    main = getattr(algorithm, METHODS[flag], algorithm)
    if not callable(main):
        raise ValueError(f'--{flag}: {algorithm!r} is no name, no function, and has no method {METHODS[flag]}()')
    return SimpleNamespace(main=main, departed=getattr(algorithm, 'departed', None),
                           tidy=getattr(algorithm, 'tidy', None), conclude=getattr(algorithm, 'conclude', None),
                           preempts=flag == 'allocator' and declares_preemption(algorithm))
