"""Keywords as the command's flags."""
import difflib
import itertools
import os
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core, _files, _identity, _plugins
from ._fingerprint import fingerprint
from ._folder import ResultFolder
from ._values import Notice

MATRIX_FLAGS = ('traffic', 'demands')
# These choose the network, and how its file is read.
NETWORK_FLAGS = ('network', 'preset', 'cities', 'columns', 'default-km', 'route-factor', 'link-slices', 'physics')
# What the kernel assumes about an array is what the manual says that an array means, and so needs no notice.
MEANING_OF_ARRAYS = (_core.NoticeKind.ASSUMED_UNIT, _core.NoticeKind.ASSUMED_NODE_ORDER,
                     _core.NoticeKind.MERGED_DIRECTIONS)
# The kernel knows data in memory by names that begin with this.
MEMORY = Path('<memory>')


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
    """Words for the user, in place of the names that the kernel has for Python's data."""

    def __init__(self) -> None:
        super().__init__()
        self.arrays: set[str] = set()

    def applied(self, text: str) -> str:
        for path, label in self.items():
            text = text.replace(path, label)
        return text

    def notify(self, kind: _core.NoticeKind, source: str, text: str) -> None:
        if source not in self.arrays or kind not in MEANING_OF_ARRAYS:
            notify(self.applied(text))


class Setup:
    """The flags of one call, and what they refer to: Python's algorithms and its data."""

    def __init__(self, model: Model, settings: Mapping[str, Any], threads: int | None = None, isa: str = 'auto',
                 out: str | None = None, grid: bool = False) -> None:
        self.model = model
        self.labels = Labels()
        self._algorithms: dict[tuple[str, str], object] = {}
        self._folder = None if out is None else ResultFolder(out)
        self._exits = ExitStack()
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
        with self._exits, self.labelled():
            if self._folder is not None:
                self._exits.enter_context(self._folder.restored_if_refused())
            flags = {flag: self._flag_text(flag) for flag in self._values}
            if self._folder is not None:
                self._guard_folder(self._folder)
            elif self._grid and _identity.changes:  # an algorithm that has a folder may run without it in between
                self._exits.enter_context(_identity.noting_changes(self._algorithms, None))
            yield flags

    @contextmanager
    def labelled(self) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            if any(path in str(error) for path in self.labels):
                raise ValueError(self.labels.applied(str(error))) from None
            raise

    def not_reusable(self, folder: str) -> list[tuple[str, str, str]]:
        """Each study, flag and name under which the runs may be those of another algorithm. Each gets a notice."""
        barred = []
        for (flag, name), algorithm in self._algorithms.items():
            parts = fingerprint(algorithm)
            for study in _core.studies_in(folder):
                stored = ResultFolder(study)
                if doubt := _identity.doubt_about(stored, flag, name, parts):
                    barred.append((study, flag, name))
                    if stored.has_runs(flag, name):
                        notify(f'--reuse: no run of {name} is taken from {study}, as {doubt}')
        return barred

    def _guard_folder(self, folder: ResultFolder) -> None:
        """Refuses a folder of other algorithms, and records ours as soon as the kernel has accepted the folder."""
        fingerprints = self._exits.enter_context(_identity.noting_changes(self._algorithms, folder))
        stored = _identity.StoredAlgorithms(folder, fingerprints) if fingerprints else None
        if stored is not None:
            stored.check()

        def accepted() -> None:
            notices = stored.store() if stored is not None else []
            for notice in notices:
                self.context.announce(notice)
            folder.accepted = True

        self.context.on_folder_accepted(accepted)
        self._exits.callback(self.context.on_folder_accepted, None)  # the garbage collector cannot see that cycle

    def _flag_text(self, flag: str) -> str:
        values = self._values[flag]
        separator = ';' if self.model.kinds[flag] == 'list' else ','
        return separator.join(self._text(flag, value, len(values) > 1) for value in values)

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

    def _text(self, flag: str, value: Any, listed: bool) -> str:
        kind = self.model.kinds[flag]
        if value is None:
            return 'none'
        if flag in _plugins.METHODS and not isinstance(value, str):
            return self._register(flag, value)
        if kind == 'list' and is_several(value):
            return ','.join(quoted(text_of(item)) for item in value)
        if kind != 'file':
            return text_of(value)
        return quoted(self.file(flag, value)) if listed else self.file(flag, value)

    def file(self, flag: str, value: Any) -> str:
        return os.fspath(value) if isinstance(value, (str, os.PathLike)) else self._save(flag, value)

    def _register(self, flag: str, algorithm: Any) -> str:
        shaped = _plugins.shaped(flag, algorithm)
        stem = _plugins.name_of(algorithm)
        names = itertools.chain([stem], (f'{stem}-{number}' for number in itertools.count(2)))
        # A plug-in may hide a built-in allocator, but not one that it is compared with.
        spelt_out = {word.strip() for value in self._values[flag] if isinstance(value, str)
                     for word in value.lower().split(',')} & {'preemptive'}
        name = next(name for name in names
                    if name not in spelt_out and _core.add_plugin(self.context, flag, name, shaped))
        self._exits.callback(_core.remove_plugin, flag, name)
        self._algorithms[flag, name] = algorithm
        return name

    def _save(self, flag: str, value: Any) -> str:
        if _files.is_graph(value) and flag == 'network':
            text = _files.graph_text(value)
            path = self._write(_files.file_name(flag, text, 'json'), text)
            return self._label(path, flag, 'graph', getattr(value, 'name', ''))
        if _files.is_table(value):
            return self._label(self._save_table(flag, value), flag, 'table')
        if _files.is_matrix(value) and flag in ('network', *MATRIX_FLAGS):
            path = self._save_array(flag, value)
            self.labels.arrays.add(str(path))
            return self._label(path, flag, 'array')
        raise ValueError(f'--{flag}: {type(value).__name__} is no path, and no table that it can read')

    def _save_table(self, flag: str, table: Any) -> Path:
        nodes = set().union(*self._node_lists) if flag in MATRIX_FLAGS else set()
        text = _files.table_text(flag, table, nodes)
        if self._folder is not None:
            # Version 1.1 wrote missing values as words. A folder that it could make with those goes on with them.
            earlier = _files.table_text(flag, table, nodes, cells_of=list)
            if self._folder.has_input(_files.file_name(flag, earlier)):
                text = earlier
        return self._write(_files.file_name(flag, text), text)

    def _save_array(self, flag: str, array: Any) -> Path:
        matrix = _files.checked_matrix(flag, array)
        nodes = self._labels_for(flag, matrix.shape) if flag in MATRIX_FLAGS else None
        if flag in MATRIX_FLAGS and self._folder is None:
            path = MEMORY / _files.array_name(flag, matrix)
            self.context.add_matrices(str(path), np.ascontiguousarray(matrix.reshape(-1, *matrix.shape[-2:])))
        else:
            path = self._save_as_text(flag, matrix, nodes)
        if nodes is not None:
            self.context.announce(f'{path}: its rows and columns are taken in the order of network.nodes '
                                  f'({", ".join(nodes[:20])}{", ..." if len(nodes) > 20 else ""}), and not in that of '
                                  "the nodes' numbers; a DataFrame is taken by its labels")
        return path

    def _save_as_text(self, flag: str, matrix: NDArray[np.float64], nodes: list[str] | None) -> Path:
        text = _files.matrix_text(matrix)
        name = _files.file_name(flag, text)
        if nodes is not None:
            # The name stays that of the bare matrix, which is what the folders of version 1.1 hold.
            text = _files.labelled_matrix_text(matrix, nodes)
            if self._folder is not None and self._folder.has_input(name):
                self._folder.migrate_input(name, text.encode())
        return self._write(name, text)

    def _labels_for(self, flag: str, shape: tuple[int, ...]) -> list[str] | None:
        """The nodes' names, if a file without them would be read in another order than the array has."""
        for nodes in self._node_lists:
            if shape[-1] != len(nodes):
                raise ValueError(f'--{flag}: the array has the shape {shape}, and the network has {len(nodes)} nodes')
        if not any(map(_files.is_out_of_order, self._node_lists)):
            return None
        if any(nodes != self._node_lists[0] for nodes in self._node_lists):
            raise ValueError(f'--{flag}: an array cannot be combined with these values of --network, as they list '
                             'other nodes, and one not in the order of their numbers; make a call for each network')
        return self._node_lists[0]

    @cached_property
    def _node_lists(self) -> list[list[str]]:
        """The names of the nodes, for each network of the grid."""
        flags = {flag: self._flag_text(flag) for flag in NETWORK_FLAGS if flag in self._values}
        return _core.node_names(self.context, self.model.of_requests, flags)

    def _write(self, name: str, text: str) -> Path:
        """A stored study keeps its inputs as files, so that it can be resumed. Other calls have them in memory."""
        if self._folder is not None and self._folder.may_take_input(name):
            return self._folder.add_input(name, text.encode())
        self.context.add_text(str(MEMORY / name), text.encode())
        return MEMORY / name

    def _label(self, path: Path, flag: str, what: str, name: str = '') -> str:
        number = 1 + sum(Path(known).name.startswith(flag) for known in self.labels)
        label = f'<{what} {name}>' if name and f'<{what} {name}>' not in self.labels.values() else ''
        self.labels.setdefault(str(path), label or f'<{what} {number} of {flag}>')
        return str(path)
