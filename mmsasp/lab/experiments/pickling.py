"""Pickles a user's object for the process of a run, and gives it a digest that holds from one session to the next."""

from __future__ import annotations

import hashlib
import io
import re
import sys
import sysconfig
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import lru_cache
from pathlib import Path
from types import CodeType
from typing import Any

import cloudpickle

from mmsasp.core.errors import InputError

_CODE_FIELDS = (
    *("co_name", "co_code", "co_consts", "co_names", "co_varnames", "co_freevars", "co_cellvars"),
    *("co_argcount", "co_posonlyargcount", "co_kwonlyargcount", "co_flags", "co_exceptiontable"),
)
"""All that code does, without where it stands: a notebook's cell gets a new file name in each session."""
_STANDARD_LIBRARY = f"{sysconfig.get_path('stdlib')}/"
_CACHED_FUNCTION: type[Any] = type(lru_cache(len))
_RANDOM_ID = re.compile("[0-9a-f]{32}")


def pickled(thing: object) -> tuple[bytes, str]:
    """The pickle and the digest. Both cover the user's code and data that `thing` refers to, but no library."""
    try:
        with _own_modules_by_value():
            _Pickler(buffer := io.BytesIO()).dump(thing)
            return buffer.getvalue(), _digest(thing)
    except Exception as error:
        raise InputError(f"it cannot be sent to the process of a run: {error}; name it as FILE.py:NAME") from None


def is_installed(path: str | Path) -> bool:
    """Whether a file or folder belongs to Python or to a library, and so is not the user's own."""
    return f"{path}/".startswith(_STANDARD_LIBRARY) or bool(re.search(r"/(site|dist)-packages/", f"{path}/"))


@contextmanager
def _own_modules_by_value() -> Iterator[None]:
    """Otherwise a function that can be imported is pickled as its name, which says nothing of what it does."""
    registered = cloudpickle.list_registry_pickle_by_value()
    with ExitStack() as undoing:
        for name, module in list(sys.modules.items()):
            file = str(getattr(module, "__dict__", {}).get("__file__"))
            is_own = file.endswith(".py") and not is_installed(file) and name.partition(".")[0] != "mmsasp"
            if is_own and module.__name__ == name and name not in registered:
                cloudpickle.register_pickle_by_value(module)
                undoing.callback(cloudpickle.unregister_pickle_by_value, module)
        yield


def _digest(thing: object) -> str:
    _SteadyPickler(buffer := io.BytesIO()).dump(thing)
    return hashlib.sha256(buffer.getvalue()).hexdigest()


def _cached(function: Callable[..., Any], parameters: dict[str, Any]) -> Any:
    return lru_cache(**parameters)(function)


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """cloudpickle alone would take a function under `functools.cache` by its name."""

    def reducer_override(self, item: Any) -> Any:
        if type(item) is _CACHED_FUNCTION:
            return _cached, (item.__wrapped__, item.cache_parameters())
        return super().reducer_override(item)


class _SteadyPickler(_Pickler):
    """Leaves out what differs between two sessions that run the same code. What it writes is never loaded."""

    def persistent_id(self, item: object) -> object:
        if type(item) is str:
            return sys.intern(item)  # a pickle shows whether two equal strings are one object
        if isinstance(item, CodeType):
            return [getattr(item, field) for field in _CODE_FIELDS]
        if type(item) is set or type(item) is frozenset:
            return [type(item).__name__, *sorted(map(_digest, item))]
        return None

    def reducer_override(self, item: object) -> Any:
        reduced = super().reducer_override(item)
        if not isinstance(item, type) or reduced is NotImplemented:
            return reduced
        maker, arguments, *state = reduced
        steady = tuple(word for word in arguments if not (isinstance(word, str) and _RANDOM_ID.fullmatch(word)))
        return maker, steady, *state
