"""Form fields that read what people type: full-width digits, commas and units."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from billing.engine.catalogue import Tier
from billing.engine.money import round_to_whole
from billing.engine.months import Month, from_label
from billing.engine.usage import MAX_KWH
from billing.wording import labels
from plans.parsing import normalise, parse_month, parse_number

YEN = ("円", "¥", "yen")
YEN_PER_KWH = (*YEN, "円/kWh")
KWH = ("kWh", "キロワット時")
MAX_UNIT_PRICE = 1000
MAX_YEN = 10_000_000


class TypedField(forms.Field):
    """Optional text. Blank gives `initial`; anything else goes through `read`."""

    def __init__(self, *, input_mode: str = "decimal", **options: Any) -> None:
        options.setdefault("widget", forms.TextInput({"inputmode": input_mode}))
        super().__init__(required=False, **options)

    def to_python(self, value: object) -> Any:
        text = normalise(str(value)) if value is not None else ""
        return self.read(text) if text else self.initial

    def read(self, text: str) -> Any:
        return text


class NumberField(TypedField):
    def __init__(
        self, low: int, high: int, *, units: Sequence[str] = (), whole: bool = False, **options: Any
    ) -> None:
        super().__init__(input_mode="text" if low < 0 else "numeric" if whole else "decimal", **options)
        self.low, self.high, self.units, self.whole = low, high, units, whole

    def read(self, text: str) -> Decimal | int:
        number = parse_number(text, self.units)
        if number is None or not self.low <= number <= self.high or (self.whole and number % 1):
            message = (
                _("Enter a whole number from %(low)s to %(high)s.")
                if self.whole
                else _("Enter a number from %(low)s to %(high)s.")
            )
            raise ValidationError(
                message % {"low": labels.number(self.low), "high": labels.number(self.high)}
            )
        return int(number) if self.whole else number


class OptionField(TypedField):
    """One of `options`, which are a value and its label each."""

    def __init__(self, options: Mapping[Any, Any] | None = None, **settings: Any) -> None:
        super().__init__(widget=forms.Select, **settings)
        self.options: dict[str, Any] = dict(options or {})

    def read(self, text: str) -> str:
        for value, label in self.options.items():
            if value and text.casefold() in (value.casefold(), normalise(str(label)).casefold()):
                return value
        raise ValidationError(_("Choose one of: %s.") % ", ".join(filter(None, self.options)))


class FlagField(TypedField):
    def __init__(self, **options: Any) -> None:
        super().__init__(initial=False, **options)

    def read(self, text: str) -> bool:
        if text.casefold() not in ("1", "true", "on", "0", "false", "off"):
            raise ValidationError(_("Enter 0 or 1."))
        return text.casefold() in ("1", "true", "on")


class KwhField(TypedField):
    def read(self, text: str) -> int:
        return _whole_kwh(text)


class UsageField(TypedField):
    """One figure, or twelve of which some may be blank."""

    def read(self, text: str) -> list[int | None]:
        cells = split_usage(text)
        if len(cells) not in (1, 12):
            message = _("Enter one figure, or twelve from January to December. This has %s.")
            raise ValidationError(message % len(cells))
        return [_whole_kwh(cell) if cell else None for cell in cells]


def split_usage(text: str) -> list[str]:
    """A comma parts the figures unless it can only be marking thousands."""
    text = normalise(text)
    if parse_number(text, KWH) is not None:
        return [text]
    splits = [re.split(mark, text) for mark in (r"[,、]", r"\r\n|[\t\n;、]", r",\s+", r"\s+(?=\d)")]
    cells = next((cells for cells in splits if len(cells) == 12), max(splits, key=len))
    return [cell.strip() for cell in cells]


def _whole_kwh(text: str) -> int:
    number = parse_number(text, KWH)
    if number is None or not 0 <= number <= MAX_KWH:
        raise ValidationError(_("Enter usage as a number from 0 to %s kWh.") % labels.number(MAX_KWH))
    return round_to_whole(number)


class TiersField(TypedField):
    """`31.5`, or `120:29.85,300:36.45,40.54`."""

    def __init__(self, **options: Any) -> None:
        super().__init__(input_mode="text", **options)

    def read(self, text: str) -> tuple[Tier, ...]:
        parts = [part.rpartition(":") for part in re.split(r"[,、;]", text)]
        ends = [parse_number(end, KWH) for end, _colon, _price in parts[:-1]]
        prices = [parse_number(price, YEN_PER_KWH) for _end, _colon, price in parts]
        limits = [int(end) for end in ends if end is not None and 0 < end <= MAX_KWH and not end % 1]
        known = [price for price in prices if price is not None and 0 <= price <= MAX_UNIT_PRICE]
        if (
            parts[-1][1]
            or len(known) != len(parts)
            or len(limits) != len(ends)
            or limits != sorted(set(limits))
        ):
            raise ValidationError(
                _(
                    "Enter one price like 31.5, or rising tiers like 120:29.85,300:36.45,40.54 "
                    "(the last has no end). A price runs from 0 to 1,000 yen."
                )
            )
        return tuple(Tier(*tier) for tier in zip([*limits, None], known, strict=True))


class MonthField(TypedField):
    def __init__(self, **options: Any) -> None:
        super().__init__(input_mode="text", **options)

    def read(self, text: str) -> Month:
        return read_month(text)


def read_month(text: str) -> Month:
    if month := parse_month(text):
        return from_label(month)
    raise ValidationError(_("“%s” is not a month. Write it like 2026-09.") % text[:40])
