"""Python values as TOML, in which the library takes plants and options."""

import json
import numbers
import os
from collections.abc import Iterable, Mapping

import numpy as np


def _value(value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, (str, os.PathLike)):
        return json.dumps(os.fspath(value), ensure_ascii=False).replace("\x7f", "\\u007F")
    if isinstance(value, Mapping):
        return "{" + ", ".join(_pairs(value)) + "}"
    if isinstance(value, Iterable):
        return "[" + ",\n".join(map(_value, value)) + "]"
    raise TypeError(f"{value!r} is no number, text, list or mapping")


def _pairs(table: Mapping[str, object]) -> list[str]:
    return [f"{_value(key)} = {_value(value)}" for key, value in table.items() if value is not None]


def to_toml(table: Mapping[str, object]) -> str:
    return "\n".join(_pairs(table))
