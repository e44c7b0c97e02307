"""A hash of everything that a kernel's machine code is made from.

numba compiles the functions and values that are in memory, so those are hashed, and not their files: the
bytecode of the kernel and of every function that it reaches, the constants that they name, and the types of
its arguments. It makes no difference which folder they come from, or what has become of their files since.

An extension of numba is the exception. Its module registers types and operations as it is imported, and
no function names those, so the source of that module is hashed too. An extension must therefore lie in the
module of the function or type that it adds.
"""

import hashlib
import sys
import time
from collections.abc import Sequence
from inspect import CO_OPTIMIZED
from opcode import opmap
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba import types
from numba.core.dispatcher import Dispatcher
from numba.core.extending import _Intrinsic

from . import IMPORTED_AT_NS

# An object from these libraries is described by its name alone, as the cache has a folder for their versions.
_LIBRARIES = {"llvmlite", "numba", "numpy", *sys.stdlib_module_names}
_SCALARS = {type(None), type(...), bool, int, float, complex, str, bytes, slice, range}
_COMPILED = (Dispatcher, _Intrinsic)
_CLOCK_SLACK_NS = 60 * 10**9
_LOAD_FIRST_CONSTANT = bytes([opmap["LOAD_CONST"], 0])

# Each function's description when it was first hashed, or None if the description has changed since.
_first_seen: dict[object, tuple[str, list[object]] | None] = {}


class NoFingerprintError(Exception):
    """The error for a kernel that cannot be hashed reliably, and so must not be cached on disk."""


def fingerprint(*roots: object) -> str:
    """The hash of the roots, such as a kernel and its signature, and of all that they reach."""
    digest, reached = hashlib.sha256(), list[object]()

    def add(text: str, uses: list[object]) -> None:
        reached.extend([each for each in dict.fromkeys(uses) if each not in reached])
        digest.update(repr((text, [reached.index(each) for each in uses])).encode())

    walk = _Walk()
    add(repr(walk.describe(roots)), walk.reached)
    for item in reached:  # The list grows as it is read.
        add(*_contents(item))
    return digest.hexdigest()[:24]


def class_members(tuple_class: type) -> dict[str, object]:
    """The numbers and compiled functions that kernels may read from a NamedTuple's class."""
    members = {name: getattr(tuple_class, name) for name in dir(tuple_class) if not name.startswith("_")}
    return {name: member for name, member in members.items() if isinstance(member, int | Dispatcher)}


def _contents(item: object) -> tuple[str, list[object]]:
    """A description of one function or extension module, and the others that it uses."""
    walk = _Walk()
    text = repr(walk.extension(item) if isinstance(item, ModuleType) else walk.function(item))
    # numba keeps a function as it first compiled it, even after a reload has changed the function's globals.
    if _first_seen.setdefault(item, (text, walk.reached)) != (text, walk.reached):
        _first_seen[item] = None
        raise NoFingerprintError(f"what {_name(item)} uses has changed in this process")
    return text, walk.reached


class _Walk:
    """A traversal that describes values as plain data, and lists the functions and extensions it meets."""

    def __init__(self) -> None:
        self.reached: list[object] = []

    def describe(self, value: Any, names: Sequence[str] = ()) -> object:
        """The value as nested plain data, whose `repr` can be hashed.

        If the value is a module, only its attributes in `names` are described.
        """
        if type(value) is tuple:  # Most values are plain tuples of scalars, and every start waits for this.
            return "builtins.tuple", [
                each if type(each) in _SCALARS else self.describe(each) for each in value
            ]
        if type(value) in _SCALARS or isinstance(value, np.dtype):
            return value
        if isinstance(value, np.ndarray | np.generic):
            return type(value), value.dtype, value.shape, value.strides, _hash(value.tobytes())
        if isinstance(value, tuple):
            return self.describe(type(value)), [self.describe(each) for each in value]
        if isinstance(value, frozenset):
            return sorted(repr(self.describe(each)) for each in value)
        if isinstance(value, dict):
            return self.describe(tuple(value.items()))
        if isinstance(value, CodeType):
            return self._code(value, value.co_consts)
        if isinstance(value, types.Type):
            return self.describe((type(value), value.key))
        if _is_from_library(value):
            return _name(value)
        if isinstance(value, ModuleType):
            found = [name for name in names if hasattr(value, name)]
            # Modules may import each other, so a name is followed only once along a path.
            return [(name, self.describe(getattr(value, name), _without(names, name))) for name in found]
        if isinstance(value, type) and hasattr(value, "_fields"):
            defaults = getattr(value, "_field_defaults", None)
            return _name(value), self.describe((value._fields, defaults, class_members(value)))
        if isinstance(value, _COMPILED):
            self.reached.append(value)
        elif isinstance(value, FunctionType):
            self.reached += [value, sys.modules[value.__module__]]
        elif isinstance(value, type):
            self.reached.append(sys.modules[value.__module__])
        else:
            raise NoFingerprintError(f"a value of the class {_name(type(value))} cannot be hashed")
        return _name(value)

    def function(self, item: Any) -> object:
        """A description of a function: its bytecode, its compiler options, and the values that it names."""
        function, options = item, None
        if isinstance(item, Dispatcher):
            function, compiler = item.py_func, vars(item)["_compiler"]
            options = compiler.targetoptions, compiler.locals, compiler.pipeline_class
        elif isinstance(item, _Intrinsic):
            function = item._defn
        code, constants = function.__code__, function.__code__.co_consts
        if constants[:1] == (function.__doc__,) and _LOAD_FIRST_CONSTANT not in code.co_code:
            constants = (None, *constants[1:])  # A new docstring needs no new machine code.
        names = _names_in(code)
        used = [(name, function.__globals__[name]) for name in names if name in function.__globals__]
        used += zip(
            code.co_freevars, (cell.cell_contents for cell in function.__closure__ or ()), strict=True
        )
        return (
            self._code(code, constants),
            self.describe((options, function.__defaults__, function.__kwdefaults__)),
            [(name, self.describe(value, names)) for name, value in used],
        )

    def extension(self, module: ModuleType) -> object:
        """A description of a module that extends numba: its source, constants and compiled functions."""
        try:
            file = Path(getattr(module, "__file__", None) or "")
            source, changed_at = file.read_bytes(), file.stat().st_ctime_ns
        except OSError:
            raise NoFingerprintError(f"the source of {module.__name__} cannot be read") from None
        # A time far in the future comes from a wrong clock, and must not switch the cache off for good.
        if IMPORTED_AT_NS < changed_at < time.time_ns() + _CLOCK_SLACK_NS:
            raise NoFingerprintError(f"{file} is newer than this process")
        kinds = (int, float, tuple, np.ndarray, np.generic, *_COMPILED)
        values = {name: value for name, value in vars(module).items() if isinstance(value, kinds)}
        return _hash(source), self.describe(values)

    def _code(self, code: CodeType, constants: tuple[object, ...]) -> object:
        """A description of a code object, without its file name and line numbers."""
        flags = code.co_flags | CO_OPTIMIZED  # numba clears this one when it calls a kernel under a profiler.
        arguments = code.co_argcount, code.co_kwonlyargcount, flags, code.co_varnames
        return code.co_code, code.co_exceptiontable, code.co_names, arguments, self.describe(constants)


def _names_in(code: CodeType) -> list[str]:
    """The globals and attributes that the code names, with those of the functions inside it."""
    inner = [name for each in code.co_consts if isinstance(each, CodeType) for name in _names_in(each)]
    return [*code.co_names, *inner]


def _without(names: Sequence[str], name: str) -> list[str]:
    return [each for each in names if each != name]


def _is_from_library(value: object) -> bool:
    return hasattr(value, "__name__") and _name(value).partition(".")[0] in _LIBRARIES


def _name(value: Any) -> str:
    """The qualified name of a module, class or function."""
    if isinstance(value, ModuleType):
        return value.__name__
    named = value._defn if isinstance(value, _Intrinsic) else value
    module = getattr(named, "__module__", None) or type(named).__module__
    return f"{module}.{getattr(named, '__qualname__', named.__name__)}"


def _hash(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()
