"""The files that Python adds to a folder of results. A call that is refused takes them back."""
import csv
import fcntl
import json
import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from . import _core

ALGORITHMS = 'algorithms.json'


def write_atomically(path: Path, data: bytes) -> None:
    """After a kill or a power cut, the file has either its old or its new content."""
    draft = path.with_name(f'{path.name}.{threading.get_native_id()}.new')
    try:
        with draft.open('wb') as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    with suppress(OSError), ExitStack() as stack:  # not every file system can sync a folder
        folder = os.open(path.parent, os.O_RDONLY)
        stack.callback(os.close, folder)
        os.fsync(folder)


class Original(NamedTuple):
    """A file as it was before we replaced it."""
    data: bytes
    status: os.stat_result


class ResultFolder:
    """The folder of one call. The kernel decides whether to accept it, but reads the inputs in it before that."""

    def __init__(self, path: str) -> None:
        self.path = Path(path)
        self.accepted = False
        self._manifest = self.path / 'manifest.json'
        self._originals: dict[Path, Original | None] = {}
        self._paths_before = self._paths()

    def has_runs(self, column: str = '', value: str = '') -> bool:
        """Whether any run is stored, or any with this value in this column."""
        for study in self._studies():
            if not os.path.isfile(study / 'runs.csv'):
                continue
            with open(study / 'runs.csv', newline='', errors='replace') as file:
                try:
                    if any(not column or row.get(column) == value for row in csv.DictReader(file)):
                        return True
                except csv.Error:
                    return True
        return False

    def has_input(self, name: str) -> bool:
        """Whether the manifest names this file of inputs/."""
        return os.path.isfile(self._manifest) and name.encode() in self._manifest.read_bytes()

    def may_take_input(self, name: str) -> bool:
        """False if a call with this input is sure to be refused."""
        if os.path.exists(self._manifest) or os.path.exists(self.path / 'runs.csv'):
            return self.has_input(name)
        return os.path.isdir(self.path) or not os.path.exists(self.path)

    def add_input(self, name: str, data: bytes) -> Path:
        path = self.path / 'inputs' / name
        path.parent.mkdir(parents=True, exist_ok=True)
        self._write(path, data)
        return path

    def migrate_input(self, name: str, data: bytes) -> None:
        """Puts an input that the manifest names into another layout with the same meaning.

        The manifest's checksum comes last. So after a kill, the next call finds that there is still work to do.
        """
        path = self.path / 'inputs' / name
        checksum = f'crc64:{_core.crc64(data):016x}'
        try:
            manifest = json.loads(self._manifest.read_bytes())
            if manifest['inputs'][str(path)] == checksum:
                return
        except (ValueError, LookupError, TypeError):
            return  # the kernel will say what is wrong
        manifest['inputs'][str(path)] = checksum
        with self._lock() as is_ours:
            if not is_ours:
                raise ValueError(f'{self.path} is in use by another eonsim process; it is left unchanged')
            self.add_input(name, data)
            self._write(self._manifest, json.dumps(manifest, indent=2, ensure_ascii=False).encode() + b'\n')

    @contextmanager
    def restored_if_refused(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            # Some bad input shows only in the first run, after the folder has been made.
            if not self.accepted or isinstance(error, ValueError) and not self.has_runs():
                self._restore()
            raise

    def _studies(self) -> list[Path]:
        """The leaderboard has a folder for each problem."""
        return [self.path, *self.path.glob('runs/*')]

    def _paths(self) -> set[Path]:
        """Those that exist, of all that a call may make before it stores a run, apart from its inputs."""
        paths = [*self.path.parents, self.path / 'inputs', self.path / 'runs']
        for study in self._studies():
            paths += [study, study / 'manifest.json', study / 'runs.csv', study / '.lock', study / ALGORITHMS]
        return set(filter(os.path.lexists, paths))

    def _write(self, path: Path, data: bytes) -> None:
        original = Original(path.read_bytes(), path.stat()) if path.exists() else None
        if original is None or original.data != data:
            self._originals.setdefault(path, original)
            write_atomically(path, data)

    @contextmanager
    def _lock(self) -> Iterator[bool]:
        """Takes the kernel's lock on the folder, and gives False if someone else has it."""
        with ExitStack() as stack:
            is_ours = True
            try:
                file = stack.enter_context(open(self.path / '.lock', 'r+b'))
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                is_ours = False
            except OSError:
                pass  # nobody has made a lock file, or the file system has no locks
            yield is_ours

    def _restore(self) -> None:
        with self._lock() as is_ours:
            # Another process may have started a study here since this call began. What that needs must stay.
            new_paths = self._paths() - self._paths_before
            has_new_manifest = any(path.name == 'manifest.json' for path in new_paths)
            taken_over = not is_ours or has_new_manifest and self.has_runs()
            for path, original in reversed(self._originals.items()):
                if original is not None:
                    write_atomically(path, original.data)
                    os.chmod(path, original.status.st_mode)
                    os.utime(path, ns=(original.status.st_atime_ns, original.status.st_mtime_ns))
                elif not (taken_over and self.has_input(path.name)):
                    path.unlink(missing_ok=True)
            for path in new_paths:
                if not taken_over and not path.is_dir():
                    path.unlink(missing_ok=True)
        for path in sorted(new_paths, reverse=True):
            with suppress(OSError):  # it is no folder, or not empty
                path.rmdir()
