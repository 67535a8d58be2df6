"""Values that cannot be changed once they are made."""

from typing import Any, NoReturn, TypeVar

import numpy as np

from .types import Array

Value = TypeVar("Value")


def read_only(array: Array) -> Array:
    array.setflags(write=False)
    return array


class Immutable:
    """Refuses assignment. Constructors use `_set`, and `cached_property` still works."""

    def _set(self, **attributes: object) -> None:
        self.__dict__.update(attributes)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable: build a new one.")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable: build a new one.")

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Unpickled arrays come back writable.
        for value in state.values():
            if isinstance(value, np.ndarray):
                value.setflags(write=False)
        self.__dict__.update(state)


class ReadOnlyDict(dict[str, Value]):
    """Unlike `MappingProxyType`, this can be sent to another process and to JSON."""

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("This mapping is read-only: copy it with dict().")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)
