"""The commits of this checkout, and their builds."""
import hashlib
import platform
import re
import subprocess
import sys
import tempfile
import traceback
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SETTINGS_OF_A_BUILD = ('CMAKE_TOOLCHAIN_FILE', 'CMAKE_CXX_COMPILER', 'CMAKE_CXX_FLAGS', 'CMAKE_BUILD_TYPE')


class Failure(Exception):
    """It ends the tool with its message."""


def run_tool(main: Callable[[], int]) -> None:
    """A tool exits with 1 if it finds the code slower, and with 2 if it could not do its work."""
    try:
        sys.exit(main())
    except (Failure, OSError, subprocess.CalledProcessError) as error:
        print(f'perf/{Path(sys.argv[0]).name}: {error}', file=sys.stderr)
        sys.exit(2)
    except Exception:
        traceback.print_exc()
        sys.exit(2)


def git(*arguments: str) -> str:
    done = subprocess.run(['git', *arguments], cwd=ROOT, capture_output=True, text=True, errors='replace')
    if done.returncode != 0:
        raise Failure(f'git {" ".join(arguments)}: {done.stderr.strip()}')
    return done.stdout.strip()


def has_changed_sources() -> bool:
    """Whether the working tree would build another program than HEAD."""
    return bool(git('status', '--porcelain', '--', 'kernel', 'drivers', 'data', 'cmake', 'CMake*'))


def commit_of(revision: str) -> str:
    try:
        return git('rev-parse', '--verify', '--end-of-options', f'{revision}^{{commit}}')
    except Failure:
        raise Failure(f'{revision!r} is no commit of this checkout') from None


def unpack(commit: str, prefix: str = '') -> Path:
    """Each commit is unpacked and built once, and kept. A tool that removes its trees gives them a prefix."""
    tree = ROOT / 'build-base' / (prefix + commit)
    if not tree.exists():
        tree.parent.mkdir(exist_ok=True)
        draft = Path(tempfile.mkdtemp(dir=tree.parent))
        archive = subprocess.check_output(['git', 'archive', commit], cwd=ROOT)
        subprocess.run(['tar', '-x'], input=archive, cwd=draft, check=True)
        draft.rename(tree)
    return tree


def build(tree: Path) -> Path:
    """Returns the program."""
    subprocess.run([tree / 'dev', 'build'], check=True)
    return tree / 'build/eonsim'


def digest_of(program: Path) -> str:
    return hashlib.sha256(program.read_bytes()).hexdigest()


def settings_of(folder: Path) -> dict[str, str]:
    """The entries of a build folder's CMake cache."""
    cache = folder / 'CMakeCache.txt'
    if not cache.exists():
        raise Failure(f'{folder} has no build; run ./dev test first')
    return dict(re.findall(r'^(\w+):\w+=(.*)', cache.read_text(), re.M))


def update(folder: Path, with_benchmarks: bool) -> Path:
    """Brings a build folder up to date, and returns its program."""
    if with_benchmarks and settings_of(folder).get('EONSIM_BENCHMARKS') != 'ON':
        raise Failure(f'{folder} is built without the benchmarks; run ./dev test first')
    targets = ['eonsim_command', 'eonsim_bench'] if with_benchmarks else ['eonsim_command']
    subprocess.run(['cmake', '--build', folder, '--target', *targets], stdout=sys.stderr, check=True)
    return folder / 'eonsim'


def build_like(model: Path, commit: str, with_benchmarks: bool) -> Path:
    """Builds a commit with the compiler and the flags of another build folder."""
    settings = settings_of(model)
    options = [f'-D{name}={settings[name]}' for name in SETTINGS_OF_A_BUILD if name in settings]
    tree = unpack(commit)
    folder = tree / f'build-{hashlib.sha256(repr([options, toolchain(model)]).encode()).hexdigest()[:12]}'
    if with_benchmarks:
        options.append('-DEONSIM_BENCHMARKS=ON')
    subprocess.run(['cmake', '-S', tree, '-B', folder, '-G', 'Ninja', '--log-level', 'WARNING', *options],
                   stdout=sys.stderr, check=True)
    return update(folder, with_benchmarks)


def toolchain(folder: Path) -> str:
    """Counts can be compared only where this is the same."""
    settings = settings_of(folder)
    described = max(folder.glob('CMakeFiles/*/CMakeCXXCompiler.cmake'), key=lambda path: path.stat().st_mtime)
    words = re.findall(r'CMAKE_CXX_COMPILER_(?:ID|VERSION) "(.*)"', described.read_text())
    words += [settings.get('CMAKE_BUILD_TYPE', '').removeprefix('Release'), settings.get('CMAKE_CXX_FLAGS', '')]
    words += platform.libc_ver()
    words.append('AVX2' if ' avx2' in Path('/proc/cpuinfo').read_text() else 'without AVX2')
    return ' '.join(filter(None, words))
