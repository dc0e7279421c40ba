"""Keywords as the command's flags."""
import difflib
import hashlib
import itertools
import os
import shutil
import sys
import tempfile
import warnings
import weakref
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from . import _core, _files, _plugins
from ._values import Notice


class Model:
    """A table of flags."""

    def __init__(self, of_requests: bool) -> None:
        self.of_requests = of_requests
        self.flags = _core.request_flags() if of_requests else _core.flow_flags()
        self.kinds = {name: kind for name, kind, *_ in self.flags}

    def flag(self, keyword: str) -> str:
        name = keyword.replace('_', '-')
        if name not in self.kinds:
            close = difflib.get_close_matches(name, self.kinds, 1)
            raise ValueError(f'{keyword} is not a setting of this model'
                             + (f'; did you mean {close[0].replace("-", "_")}?' if close else ''))
        return name

    def manual(self) -> str:
        return '\n    Settings:\n' + ''.join(
            f'      {name.replace("-", "_")}{unit and f" ({unit})"}: {meaning}. Default: {default}.\n'
            for name, _, unit, meaning, default in self.flags)


FLOWS = Model(False)
REQUESTS = Model(True)


def notify(text: str) -> None:
    """Warns at the line of the nearest caller outside the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get('__package__', '') == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(text, Notice, level)


def text_of(value: Any) -> str:
    return str(value).lower() if isinstance(value, (bool, np.bool_)) else str(value)


def whole(name: str, value: Any, least: int, most: int) -> int:
    is_whole = isinstance(value, (int, np.integer)) or isinstance(value, float) and value.is_integer()
    if isinstance(value, bool) or not is_whole or not least <= value <= most:
        raise ValueError(f'{name}: {str(value)!r} is not a whole number from {least} to {most}')
    return int(value)


def is_several(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes)) and getattr(value, 'ndim', 1) > 0


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if ',' in text or ';' in text or text.startswith('"') else text


class Labels(dict[str, str]):
    """Words for the user, in place of the paths of files that we wrote."""

    def applied(self, text: str) -> str:
        for path, label in self.items():
            text = text.replace(path, label)
        return text

    def notify(self, text: str) -> None:
        # Our documented reading of an array is no assumption.
        usual = any(words in text for words in ('are read as Gb/s', 'has no labels', 'once for each direction'))
        if not (usual and self.get(text.partition(': ')[0], '').startswith('<array')):
            notify(self.applied(text))


class Setup:
    """The flags of one call, and what they refer to: Python's algorithms, and files made of its data."""

    def __init__(self, model: Model, settings: Mapping[str, Any], threads: int | None = None, isa: str = 'auto',
                 out: str | None = None, grid: bool = False) -> None:
        self.model = model
        self.labels = Labels()
        self.algorithms: list[str] = []
        self._out = out
        self._scratch = ''
        self._grid = grid
        self._values = {model.flag(keyword): self._alternatives(model.flag(keyword), value)
                        for keyword, value in settings.items() if value is not None}
        own = [flag for flag, values in self._values.items()
               if flag in _plugins.METHODS and not all(isinstance(value, str | None) for value in values)]
        # Threads would only queue for the GIL.
        count = (1 if own else 0) if threads is None else whole('--threads', threads, 1, 4096)
        self.context = _core.Context(isa, count, self.labels.notify)

    @contextmanager
    def flags(self) -> Iterator[dict[str, str]]:
        """Python's algorithms are known by their names until this is left."""
        with ExitStack() as stack, self.labelled():
            flags = {flag: (';' if self.model.kinds[flag] == 'list' else ',').join(
                self._text(flag, value, len(values) > 1, stack) for value in values)
                for flag, values in self._values.items()}
            self._check_shapes(flags)
            yield flags

    @contextmanager
    def labelled(self) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            if any(path in str(error) for path in self.labels):
                raise ValueError(self.labels.applied(str(error))) from None
            raise

    def _check_shapes(self, flags: dict[str, str]) -> None:
        """The reader would take a wider matrix for many steps, one in each row."""
        for flag in 'traffic', 'demands':
            for shape in map(np.shape, filter(_files.is_matrix, self._values.get(flag, []))):
                if shape[-1] != (nodes := _core.nodes(self.context, self.model.of_requests, flags)):
                    raise ValueError(f'--{flag}: the array has the shape {shape}, and the network has {nodes} nodes')

    def _alternatives(self, flag: str, value: Any) -> list[Any]:
        kind = self.model.kinds[flag]
        if not is_several(value) or kind == 'file' and (
                _files.is_graph(value) or _files.is_table(value) or _files.is_matrix(value)):
            return [value]
        values = list(value)
        if kind == 'list' and isinstance(value, Mapping):
            return [[f'{field}={column}' for field, column in value.items()]]
        if not values:
            raise ValueError(f'--{flag}: the list is empty')
        if kind == 'list' and not any(map(is_several, values)):
            return [values]
        if len(values) > 1 and not self._grid:
            raise ValueError(f'--{flag}: {len(values)} values are given, and a run or an environment takes one')
        return values

    def _text(self, flag: str, value: Any, listed: bool, stack: ExitStack) -> str:
        kind = self.model.kinds[flag]
        if value is None:
            return 'none'
        if flag in _plugins.METHODS and not isinstance(value, str):
            return self._register(flag, value, stack)
        if kind == 'list' and is_several(value):
            return ','.join(quoted(text_of(item)) for item in value)
        if kind != 'file':
            return text_of(value)
        return quoted(self.file(flag, value)) if listed else self.file(flag, value)

    def file(self, flag: str, value: Any) -> str:
        return os.fspath(value) if isinstance(value, (str, os.PathLike)) else self._save(flag, value)

    def _register(self, flag: str, algorithm: Any, stack: ExitStack) -> str:
        shaped = _plugins.shaped(flag, algorithm)
        stem = _plugins.name_of(algorithm)
        names = itertools.chain([stem], (f'{stem}-{number}' for number in itertools.count(2)))
        name = next(name for name in names if _core.add_plugin(self.context, flag, name, shaped))
        stack.callback(_core.remove_plugin, flag, name)
        self.algorithms.append(name)
        return name

    def _save(self, flag: str, value: Any) -> str:
        what, text = _files.file_of(flag, value)
        data = text.encode()
        digest = hashlib.sha256(data).hexdigest()[:16]
        if self._out is None and not self._scratch:
            self._scratch = tempfile.mkdtemp(prefix='eonsim-')
            weakref.finalize(self, _remove, self._scratch, os.getpid())
        # A stored study keeps its inputs, under names that change with their content.
        folder = Path(self._scratch) if self._out is None else Path(self._out, 'inputs')
        path = folder / f'{flag}-{digest}.{"json" if what == "graph" else "csv"}'
        folder.mkdir(parents=True, exist_ok=True)
        if not path.exists() or path.read_bytes() != data:
            path.write_bytes(data)
        name = getattr(value, 'name', '') if what == 'graph' else ''
        number = 1 + sum(Path(known).name.startswith(flag) for known in self.labels)
        label = f'<{what} {name}>' if name and f'<{what} {name}>' not in self.labels.values() else ''
        self.labels.setdefault(str(path), label or f'<{what} {number} of {flag}>')
        return str(path)


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:  # not in a forked child
        shutil.rmtree(folder, ignore_errors=True)
