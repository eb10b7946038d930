"""A stand-in for a setting or an input that an analysis has not declared.

A job is rerun only when something that it declared has changed. An analysis that used anything
else could go stale in silence, so it is given this instead and fails at once.
"""

from typing import Any, NoReturn


class Withheld:
    def __init__(self, name: str) -> None:
        self._name = name

    def __repr__(self) -> str:
        return f"<withheld {self._name}>"

    def _refuse(self, *_: Any) -> NoReturn:
        raise LookupError(f"The analysis uses `{self._name}`, which it does not declare.")

    __bool__ = __eq__ = __ne__ = __iter__ = __getitem__ = __str__ = __float__ = _refuse
    __getattr__ = __format__ = __hash__ = _refuse
