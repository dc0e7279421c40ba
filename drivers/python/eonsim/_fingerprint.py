"""What tells one algorithm in Python from another, in a form that is the same in every process.

A fingerprint is a list of parts, each with a name and a digest. The parts are the algorithm's code, attributes and
arguments, and the variables of its closure. They also include the global variables, functions and classes that these
refer to, so far as they are the user's own. A library's functions and classes count by their names.
"""
import copyreg
import dis
import functools
import hashlib
import importlib.util
import sys
import sysconfig
from collections import ChainMap, deque
from collections.abc import Iterator
from contextlib import suppress
from types import BuiltinMethodType, CellType, CodeType, FunctionType, MappingProxyType, MethodType, ModuleType
from typing import Any, NamedTuple

import numpy as np

SCALARS = (type(None), type(...), bool, int, float, complex, str, bytes)
MOST_VALUES = 1_000_000  # in one part, with an array as one value
IMMUTABLE_TYPE = 1 << 8  # Py_TPFLAGS_IMMUTABLETYPE, which marks classes that are written in C

# Python keeps these in a class for its own use, or for printing.
BOOKKEEPING = {'__repr__', '__str__', '__annotate__', '__annotate_func__', '_abc_impl'}


class Part(NamedTuple):
    name: str
    owner: object  # the object, class, module's globals or closure cell that holds the value
    value: object
    digest: str
    has_code: bool  # then the digest depends on the version of Python
    complete: bool  # False if the digest leaves out something that could not be inspected


def fingerprint(algorithm: object) -> list[Part]:
    return Inspection(algorithm).parts()


def package_of(value: object) -> str:
    return str(getattr(value, '__module__', '')).partition('.')[0]


def closure_of(function: FunctionType) -> Iterator[tuple[str, CellType]]:
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
        if cell != CellType():  # an empty cell is a variable that has no value yet
            yield name, cell


def names_in(code: CodeType, instruction_prefixes: tuple[str, ...]) -> list[str]:
    """The names that these instructions use, in the code and in the functions that it defines."""
    names = {step.argval for step in dis.get_instructions(code) if step.opname.startswith(instruction_prefixes)}
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            names.update(names_in(constant, instruction_prefixes))
    return sorted(names)


def texts_in(code: CodeType) -> Iterator[str]:
    """The string constants of the code and of the functions that it defines."""
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from texts_in(constant)
        elif isinstance(constant, str):
            yield constant


def file_of_package(name: str) -> str:
    """It imports nothing. A package that cannot be found has no file."""
    if name in sys.modules:
        return str(getattr(sys.modules[name], '__file__', ''))
    with suppress(ImportError, ValueError):
        return str(getattr(importlib.util.find_spec(name), 'origin', ''))
    return ''


def taken_apart(value: Any) -> tuple[Any, dict[str, Any]]:
    """How pickle would make the object, and the attributes that it would then set. Raises if pickle would."""
    reducer = copyreg.dispatch_table.get(type(value))
    reduced: Any = reducer(value) if reducer else value.__reduce_ex__(4)
    if isinstance(reduced, str):  # the name of a global, such as a function under functools.cache
        return (reduced, getattr(value, '__wrapped__', None)), {}
    make, arguments, state, items, pairs = (*reduced, None, None, None)[:5]
    attributes = {}
    layers = state if isinstance(state, tuple) else (state,)  # objects with slots have two dicts
    if len(layers) <= 2 and all(layer is None or is_namespace(layer) for layer in layers):
        attributes = {name: item for layer in layers for name, item in (layer or {}).items()
                      if not isinstance(getattr(type(value), name, None), functools.cached_property)}
        state = None
    return (make, arguments, state, list(items or ()), list(pairs or ())), attributes


def is_namespace(value: object) -> bool:
    return type(value) is dict and all(isinstance(name, str) for name in value)


class Inspection:
    """Finds the parts of one algorithm. Making the digest of one part may bring up further ones."""

    def __init__(self, algorithm: object) -> None:
        self._waiting: deque[tuple[str, object, object]] = deque()
        self._found: set[tuple[int, str]] = set()
        self._modules: list[ModuleType] = []
        self._attribute_names: set[str] = set()
        self._own_packages: set[str] = set()
        self._computes_names = False  # whether any of the code may read a variable by a name that it works out
        self._add_algorithm(algorithm)

    def parts(self) -> list[Part]:
        parts: dict[str, Part] = {}
        while self._waiting:
            name, owner, value = self._waiting.popleft()
            while name in parts:
                name += "'"
            digest = Digest(self)
            parts[name] = Part(name, owner, value, digest.of(value), digest.has_code, digest.complete)
            if not self._waiting:
                self._add_module_attributes()
        return list(parts.values())

    def is_own(self, module_name: object) -> bool:
        """Whether a module is the user's: it is not installed, or the algorithm itself comes from its package."""
        package = str(module_name).partition('.')[0]
        if package in sys.stdlib_module_names or package == __package__:
            return False
        if package in self._own_packages or package == '__main__':
            return True
        file = file_of_package(package)
        return not (file.startswith(sysconfig.get_path('purelib')) or '/site-packages/' in file
                    or '/dist-packages/' in file)

    def add_globals(self, function: FunctionType) -> None:
        self._attribute_names.update(names_in(function.__code__, ('LOAD_ATTR', 'LOAD_METHOD', 'IMPORT_FROM')))
        names = names_in(function.__code__, ('LOAD_GLOBAL', 'LOAD_NAME'))
        if {'getattr', 'vars'} & set(names) or '__dict__' in self._attribute_names:
            self._computes_names = True
            self._attribute_names.update(texts_in(function.__code__))
        if 'globals' in names:
            names = sorted({*names, *texts_in(function.__code__)})
        for name in names:
            if name in function.__globals__ and not name.startswith('__'):
                self._add(name, function.__globals__, function.__globals__[name])
        self._add_imports(function)

    def add_class(self, kind: type) -> None:
        for base in kind.__mro__:
            if base.__flags__ & IMMUTABLE_TYPE or not self.is_own(base.__module__):
                continue
            for name, member in sorted(vars(base).items()):
                is_special = name.startswith('__') and name.endswith('__')
                if name not in BOOKKEEPING and (not is_special or isinstance(member, FunctionType)):
                    self._add(f'{base.__name__}.{name}', base, member)

    def add_module(self, module: ModuleType) -> None:
        if self.is_own(module.__name__) and module not in self._modules:
            self._modules.append(module)

    def _add(self, name: str, owner: object, value: object) -> None:
        if (id(owner), name) not in self._found:
            self._found.add((id(owner), name))
            self._waiting.append((name, owner, value))

    def _add_imports(self, function: FunctionType) -> None:
        """The user's modules that the function imports as it runs. They are imported now, as it would do later."""
        package = function.__globals__.get('__package__')
        for name in names_in(function.__code__, ('IMPORT_NAME',)):
            relative = f'{package}.{name}'.rstrip('.') if package else ''
            for full_name in filter(None, (name, relative)):
                if self.is_own(full_name):
                    with suppress(Exception):  # the function will meet that failure itself, if it gets so far
                        self.add_module(importlib.import_module(full_name))

    def _add_module_attributes(self) -> None:
        """Of a module, the variables whose names the code uses; and all plain values, if it works out names."""
        for module in self._modules:
            for name, value in sorted(vars(module).items()):
                is_used = name in self._attribute_names or self._computes_names and type(value) in SCALARS
                if is_used and not name.startswith('__'):
                    self._add(name, vars(module), value)

    def _add_algorithm(self, algorithm: Any) -> None:
        self._own_packages.add(package_of(algorithm))
        if isinstance(algorithm, functools.partial):
            self._add_algorithm(algorithm.func)
            for position, value in enumerate(algorithm.args, 1):
                self._add(f'argument {position}', algorithm, value)
            for name, value in sorted(algorithm.keywords.items()):
                self._add(name, algorithm, value)
        elif isinstance(algorithm, MethodType):
            self._add_algorithm(algorithm.__self__)
            self._add('method', algorithm.__self__, algorithm.__func__)
        elif isinstance(algorithm, FunctionType):
            self._add('code', algorithm, algorithm.__code__)
            self._add('default arguments', algorithm, (algorithm.__defaults__, algorithm.__kwdefaults__))
            for name, cell in closure_of(algorithm):
                self._add(name, cell, cell.cell_contents)
            for name, value in sorted(vars(algorithm).items()):
                self._add(name, algorithm, value)
            if self.is_own(algorithm.__globals__.get('__name__')):
                self.add_globals(algorithm)
        else:
            self._add_object(algorithm)

    def _add_object(self, algorithm: Any) -> None:
        try:
            construction, attributes = taken_apart(algorithm)
        except Exception:
            construction, attributes = algorithm, {}
        self._add('construction', algorithm, construction)
        for name, value in sorted(attributes.items()):
            self._add(name, algorithm, value)


class Digest:
    """A hash of one value and all that it holds. No address, and no order of a set, goes into it."""

    def __init__(self, inspection: Inspection) -> None:
        self.has_code = False
        self.complete = True
        self._inspection = inspection
        self._hash = hashlib.sha256()
        self._values = 0
        # Each object's number in the order of the visits. Keeping the object stops its id from being reused.
        self._visited: ChainMap[int, tuple[int, object]] = ChainMap()
        self._visits = 0

    def of(self, value: object) -> str:
        try:
            self._add(value)
        except (RecursionError, OverflowError):
            self.complete = False
            return 'too large'
        return self._hash.hexdigest()[:32]

    def _write(self, *words: object) -> None:
        self._hash.update(ascii(words).encode())

    def _add(self, value: Any) -> None:
        self._values += 1
        if self._values > MOST_VALUES:
            raise OverflowError
        if type(value) in SCALARS:
            self._write(hex(value) if type(value) is int else (value,))  # decimal digits have a limit
        elif type(value) is tuple:
            self._write('tuple', len(value))
            for item in value:
                self._add(item)
        elif type(value) in (set, frozenset):
            self._write('set', sorted(map(self._member_digest, value)))
        elif type(value) is np.ndarray or isinstance(value, np.generic):
            self._add_array(np.asarray(value))
        elif isinstance(value, CodeType):
            self._add_code(value)
        elif isinstance(value, type):
            self._write('class', value.__qualname__)
            self._inspection.add_class(value)
        elif isinstance(value, ModuleType):
            self._write('module', value.__name__)
            self._inspection.add_module(value)
        elif id(value) in self._visited:
            self._write('visited', self._visited[id(value)][0])
        else:
            self._visits += 1
            self._visited[id(value)] = self._visits, value
            self._add_contents(value)

    def _member_digest(self, member: object) -> str:
        """It does not depend on which members of the set came before."""
        outer = self._hash, self._visited, self._visits
        self._hash, self._visited = hashlib.sha256(), self._visited.new_child()
        self._add(member)
        digest = self._hash.hexdigest()
        self._hash, self._visited, self._visits = outer
        return digest

    def _add_array(self, array: np.ndarray[Any, Any]) -> None:
        self._write('array', str(array.dtype), array.shape)
        if array.dtype.hasobject or array.dtype.names:  # their bytes hold addresses or padding
            self._add(array.tolist())
        else:
            self._hash.update(array.tobytes())

    def _add_code(self, code: CodeType) -> None:
        """Comments, docstrings and line numbers do not count."""
        self.has_code = True
        steps = tuple((step.opname, step.argval) for step in dis.get_instructions(code))
        # Python 3.11 does not show the names of a call's keywords with the instruction.
        keywords = tuple(constant for constant in code.co_consts if isinstance(constant, tuple))
        self._add((code.co_argcount, code.co_varnames, keywords,
                   tuple((name, value) for name, value in steps if name != 'KW_NAMES')))

    def _add_function(self, function: FunctionType) -> None:
        self._write('function', function.__qualname__)
        if self._inspection.is_own(function.__globals__.get('__name__')):
            self._add_code(function.__code__)
            self._inspection.add_globals(function)
        elif '<locals>' not in function.__code__.co_qualname:
            self._write(package_of(function))
            return
        closure = tuple(cell.cell_contents for _, cell in closure_of(function))
        self._add((function.__defaults__, function.__kwdefaults__, closure, tuple(sorted(vars(function).items()))))

    def _add_contents(self, value: Any) -> None:
        self._add(type(value))
        if type(value) is list:
            self._add(tuple(value))
        elif type(value) in (dict, MappingProxyType):
            self._add(tuple(value.items()))
        elif isinstance(value, (set, frozenset)):
            self._add((frozenset(value), getattr(value, '__dict__', None)))
        elif isinstance(value, FunctionType):
            self._add_function(value)
        elif isinstance(value, (MethodType, BuiltinMethodType)) and self._is_library_function(value):
            self._write(value.__name__)
        elif isinstance(value, MethodType):
            self._add((value.__func__, value.__self__))
        elif isinstance(value, (staticmethod, classmethod)):
            self._add(value.__func__)
        elif isinstance(value, property):
            self._add((value.fget, value.fset))
        elif isinstance(value, functools.cached_property):
            self._add(value.func)
        else:
            self._add_object(value)

    def _is_library_function(self, method: Any) -> bool:
        """Such as random.choice, which is a method of a hidden generator that differs in every process."""
        module = type(method.__self__).__module__
        if self._inspection.is_own(module):
            return False
        return bool(getattr(sys.modules.get(module), method.__name__, None) == method)

    def _add_object(self, value: Any) -> None:
        try:
            if hasattr(type(value), '__dlpack__') and not isinstance(value, np.ndarray):
                contents: object = np.array(value.tolist())  # the pickle of a tensor may hold its address
            else:
                construction, attributes = taken_apart(value)
                contents = construction, tuple(sorted(attributes.items()))
        except Exception:  # each class chooses its own way to refuse
            self.complete = False
            contents = getattr(value, '__dict__', None)
        self._add(contents)
