"""The frozen, validated record from which every input and result derives."""

import hashlib
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, PlainValidator, ValidationError
from pydantic_core import PydanticUndefined

from bladestudio.core.errors import InputError


def _array_of(kinds: str, dtype: type | None) -> PlainValidator:
    def validate(value: Any) -> np.ndarray:
        array = np.asarray(value)
        if array.size and array.dtype.kind not in kinds:
            raise ValueError(f"holds values of the wrong type ({array.dtype})")
        if array.dtype.kind in "fc" and not np.isfinite(array).all():
            raise ValueError("holds a value that is not a finite number")
        frozen: np.ndarray = np.array(array, dtype=dtype, order="C")
        frozen.flags.writeable = False
        return frozen

    return PlainValidator(validate)


Floats = Annotated[np.ndarray, _array_of("fiu", np.float64)]
Integers = Annotated[np.ndarray, _array_of("iu", np.int64)]
Flags = Annotated[np.ndarray, _array_of("b", np.bool_)]
Numbers = Annotated[np.ndarray, _array_of("fc", None)]
"""Real or complex, in the precision given."""


def field(title: str, tip: str, default: Any = PydanticUndefined, quantity: str = "", **limits: Any) -> Any:
    """A field with what its form needs: label, tooltip, range, and a quantity named in `units`."""
    return Field(default, title=title, description=tip, json_schema_extra={"quantity": quantity}, **limits)


class Record(BaseModel):
    """Immutable, checked on creation, and equal to another record with the same content."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed. Raises `InputError` if the copy is not valid."""
        return self.checked({**dict(self), **changes})

    @classmethod
    def checked(cls, values: Any) -> Self:
        """Build from a dictionary. Raises `InputError` with a message that names the field."""
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            raise InputError(describe(error)) from None

    def __eq__(self, other: object) -> bool:
        return self is other or (type(self) is type(other) and fingerprint(self) == fingerprint(other))

    def __hash__(self) -> int:
        return hash(fingerprint(self))


def describe(error: ValidationError) -> str:
    """The first fault of a failed validation, as a sentence that names the field and row."""
    fault = error.errors(include_url=False, include_input=False)[0]
    place = ", ".join(f"row {p + 1}" if isinstance(p, int) else p.replace("_", " ") for p in fault["loc"])
    message = fault["msg"].removeprefix("Value error, ").replace("Input should", "it must")
    text = f"{place}: {message}" if place else message
    return text[0].upper() + text[1:].rstrip(".") + "."


def fingerprint(*values: Any) -> str:
    """A digest of records, arrays, numbers, strings and sequences of them.

    Fields that hold their default are left out, so that a field added in a later release does not
    put saved results out of date. For the same reason a released default never changes.
    `kind` always counts, since it tells the records of a union apart.
    """
    digest = hashlib.sha256()

    def feed(value: Any) -> None:
        if isinstance(value, Record):
            digest.update(b"{")
            for name, info in sorted(type(value).model_fields.items()):
                item = getattr(value, name)
                stated = name == "kind" or info.is_required() or isinstance(item, np.ndarray)
                if stated or item != info.default:
                    feed((name, item))
            digest.update(b"}")
        elif isinstance(value, np.ndarray):
            digest.update(f"{value.dtype.str}{value.shape}".encode())
            digest.update(np.ascontiguousarray(value).data)
        elif isinstance(value, tuple | list):
            digest.update(b"[")
            for item in value:
                feed(item)
            digest.update(b"]")
        else:
            # The text of a NumPy scalar differs from the plain number's, and between NumPy releases.
            plain = value.item() if isinstance(value, np.generic) else value
            digest.update(f"{plain!a},".encode())

    feed(values)
    return digest.hexdigest()


def alike(one: Any, other: Any) -> bool:
    """Whether two values hold the same. It skips what they share, which after an edit is nearly all."""
    if one is other:
        return True
    if type(one) is not type(other):
        return False
    if isinstance(one, Record):
        return all(alike(getattr(one, name), getattr(other, name)) for name in type(one).model_fields)
    if isinstance(one, tuple | list):
        return len(one) == len(other) and all(map(alike, one, other))
    if isinstance(one, np.ndarray):
        return fingerprint(one) == fingerprint(other)
    return repr(one) == repr(other)
