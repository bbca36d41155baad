"""A record's fields as text: what forms and tables have in common."""

from dataclasses import dataclass
from types import NoneType
from typing import Any, Literal, get_args, get_origin

from bladestudio.core.errors import InputError
from bladestudio.gui.text import tr
from bladestudio.model.base import Record
from bladestudio.model.units import UnitSystem, display_unit, parse
from bladestudio.presentation.wording import choice_title, number

_LIMITS = {"gt": "above {0}", "ge": "at least {0}", "lt": "below {0}", "le": "at most {0}"}
_LONG_TEXT = 1000


@dataclass(frozen=True)
class Field:
    """`kind` is float, int, str or bool. `choices` maps the values of a literal to their titles."""

    name: str
    title: str
    description: str
    quantity: str
    kind: type
    optional: bool
    choices: dict[Any, str]
    limits: dict[str, float]
    multiline: bool

    def symbol(self, system: UnitSystem) -> str:
        return display_unit(self.quantity, system).symbol

    def text(self, value: Any, system: UnitSystem) -> str:
        if value is None:
            return ""
        if self.kind is float:
            return number(display_unit(self.quantity, system).shown(value), 7)
        return self.choices.get(value, str(value))

    def value(self, text: str, system: UnitSystem) -> Any:
        """The stored value of typed text. Raises `InputError`, with any limit in the unit on show."""
        if self.choices:
            for key, title in self.choices.items():
                if text.strip().casefold() in (str(key).casefold(), title.casefold()):
                    return key
            raise InputError(tr("Choose one of: {0}.").format(", ".join(self.choices.values())))
        if self.kind is str:
            return text
        if not text.strip():
            if self.optional:
                return None
            raise InputError(tr("It is empty. Type a number."))
        value = parse(text, self.quantity, system)
        if self.kind is int and not value.is_integer():
            raise InputError(tr("Type a whole number."))
        for name, limit in self.limits.items():
            if not getattr(value, f"__{name}__")(limit):
                raise InputError(tr("It must be {0}.").format(self._limit(name, system)))
        return self.kind(value)

    def help(self, system: UnitSystem) -> str:
        limits = ", ".join(self._limit(name, system) for name in self.limits)
        return self.description + (f"\n{tr('Range')}: {limits}." if limits else "")

    def _limit(self, name: str, system: UnitSystem) -> str:
        return tr(_LIMITS[name]).format(
            f"{self.text(self.limits[name], system)} {self.symbol(system)}".strip()
        )


def _choices(values: tuple[Any, ...]) -> dict[Any, str]:
    return {value: tr(choice_title(value)) for value in values}


def fields_of(record: type[Record], names: tuple[str, ...] = ()) -> list[Field]:
    """The titled fields that hold one number, text or choice: all of them, or those named."""
    found = []
    for name in names or record.model_fields:
        info = record.model_fields[name]
        literal = get_origin(info.annotation) is Literal
        options = get_args(info.annotation) or (info.annotation,)
        kind = str if literal else options[0]
        if not info.title or kind not in (float, int, str, bool) or get_origin(info.annotation) is tuple:
            continue
        extra: Any = info.json_schema_extra or {}
        found.append(
            Field(
                name=name,
                title=tr(info.title),
                description=tr(info.description or ""),
                quantity=extra.get("quantity", ""),
                kind=kind,
                optional=NoneType in options,
                choices=_choices(options if literal else (False, True) if kind is bool else ()),
                limits={k: getattr(rule, k) for k in _LIMITS for rule in info.metadata if hasattr(rule, k)},
                multiline=any(getattr(rule, "max_length", 0) > _LONG_TEXT for rule in info.metadata),
            )
        )
    return found
