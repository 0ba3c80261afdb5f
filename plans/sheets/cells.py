"""Reads one typed value for a model's field, in a sheet or in a form."""

import re
from collections import defaultdict
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import translation
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from plans.models import Area, Plan, Retailer
from plans.models.base import AnyField
from plans.parsing import normalise, parse_month, parse_number, search_key

_YEN = ("円", "¥", "yen", "円/kWh", "円/kW", "円/kVA", "円/kl", "円/t", "円/月")
_MONTH_FIELDS = ("from_bill", "from_start", "bill_month", "month", "replay_from")
_MONTH_ENDING = re.compile(r"(請求分|検針分)?(から|より|[~〜])?\Z")
_BLANKS = ("", "-", "ー")
_FORMULA = re.compile(r"'*[=+\-@＝＋－＠]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f\xa0\ud800-\udfff\ufffe\uffff]+")
_DATE = re.compile(
    r"(\d{4}|令和\d{1,2}|r\d{1,2})[-/.年] ?(\d{1,2})[-/.月] ?(\d{1,2})日?(?:[ t]\d\d?:\d\d.*)?"
    r"|(\d{4})(\d\d)(\d\d)",
    re.ASCII,
)
_NAMED_DATES = (
    re.compile(r"(?P<day>\d\d?)[- ](?P<month>[a-z]{3})[a-z]*[- ](?P<year>\d\d|\d{4})", re.ASCII),
    re.compile(r"(?P<month>[a-z]{3})[a-z]* (?P<day>\d\d?), (?P<year>\d{4})", re.ASCII),
)
_EXCEL_DAY_ZERO = date(1899, 12, 30)
# What people write for a choice, besides its value and its labels.
_OTHER_NAMES = {
    "ampere": ("A", "アンペア", "アンペア制"),
    "minimum": ("最低料金", "最低料金制"),
    "kw": ("動力", "低圧電力"),
    "lighting": ("電灯", "従量電灯"),
    "power": ("動力", "低圧電力"),
    "confirmed": ("確認済", "確定"),
}


def escape(text: str) -> str:
    """Text that no spreadsheet takes for a formula. `read` undoes it."""
    text = _one_line(text)
    return f"'{text}" if _FORMULA.match(text) else text


def _one_line(text: str) -> str:
    return _CONTROL.sub(" ", text).strip()


def quoted(text: str) -> dict[str, str]:
    return {"text": Truncator(_one_line(text)).chars(40)}


def is_month(field: AnyField) -> bool:
    return isinstance(field, models.CharField) and field.name in _MONTH_FIELDS


def read(field: AnyField, text: str) -> Any:
    """The value that `text` stands for. Raises `ValidationError` with the cause and the fix."""
    is_text = isinstance(field, models.CharField) and not (field.choices or is_month(field))
    if normalise(text) in (("",) if is_text else _BLANKS):
        return _blank(field)
    if isinstance(field, models.DecimalField | models.IntegerField):
        value: Any = _number(field, text)
    elif isinstance(field, models.DateField):
        value = _date(text)
    elif is_month(field):
        value = _month(text)
    elif field.choices:
        value = _choice(field, text)
    elif isinstance(field, models.SlugField):
        value = normalise(text)
    else:
        value = _one_line(text)
        value = value[1:] if value.startswith("'") and _FORMULA.match(value) else value
    if value == "":
        return _blank(field)
    field.run_validators(value)
    return value


def _blank(field: AnyField) -> Any:
    if field.blank:
        return None if field.null else ""
    if field.has_default():
        return field.get_default()
    if field.name == "source":
        raise ValidationError(_("The source is missing. Enter the document's name or URL."))
    raise ValidationError(_("This cannot be blank."))


def _units(name: str) -> tuple[str, ...]:
    if name.endswith(("_to", "kwh")) and "_per_" not in name:
        return ("kWh",)
    if name.endswith(("months", "bills")):
        return ("か月", "ヶ月", "カ月", "ヵ月", "ケ月", "回")
    if name.endswith("days"):
        return ("日",)
    if name.endswith("percent"):
        return ("%",)
    return {"month": ("月",), "people": ("人",), "window_from": ("か月目", "ヶ月目")}.get(name, _YEN)


def _number(field: AnyField, text: str) -> Decimal | int:
    plain = normalise(text).removeprefix("'")
    # Excel's accounting formats put a negative figure in brackets.
    plain = re.sub(r"\A\((.+)\)\Z", r"-\1", plain)
    plain = re.sub(r"円(\d\d?)銭", lambda found: f".{found[1]:0>2}円", plain)
    number = parse_number(plain, _units(field.name))
    if number is None and re.fullmatch(r"-?[\d.]+e[+-]?\d+", plain, re.IGNORECASE):
        # Excel saves such a cell with the few digits that it shows.
        message = _("“%(text)s” may have lost digits. Set the cell's format to Number, and save it again.")
        raise ValidationError(message % quoted(text))
    if number is None:
        raise ValidationError(_("“%(text)s” is not a number. Write it like 1284.80.") % quoted(text))
    places = field.decimal_places if isinstance(field, models.DecimalField) else 0
    rounded = round(number, places) + 0
    # A spreadsheet's binary arithmetic leaves dust such as 25.200000000000003.
    if abs(number - rounded) > Decimal("1e-9"):
        if places:
            message = _("“%(text)s” has more than %(places)s decimal places.")
            raise ValidationError(message % (quoted(text) | {"places": str(places)}))
        raise ValidationError(_("“%(text)s” is not a whole number.") % quoted(text))
    if rounded < 0 and not places:
        raise ValidationError(_("This cannot be negative. Enter 0 or more."))
    return rounded if places else int(rounded)


def parse_date(text: str) -> date | None:
    text = normalise(text).casefold()
    with suppress(ValueError):
        if re.fullmatch(r"[3-7]\d{4}", text, re.ASCII):
            return _EXCEL_DAY_ZERO + timedelta(days=int(text))
        if found := _DATE.fullmatch(text):
            year, month, day = (part for part in found.groups() if part)
            return date.fromisoformat(f"{parse_month(f'{year}-{month}')}-{int(day):02}")
        if found := next(filter(None, (form.fullmatch(text) for form in _NAMED_DATES)), None):
            first = parse_month(found["month"] + found["year"])
            return date.fromisoformat(f"{first}-{int(found['day']):02}")
    return None


def _date(text: str) -> date:
    if day := parse_date(text):
        return day
    raise ValidationError(_("“%(text)s” is not a date. Write it year first, like 2027-04-01.") % quoted(text))


def _month(text: str) -> str:
    if re.fullmatch(r"\d{4}\.1", normalise(text)):
        # Excel keeps 2027.10 as the number 2027.1.
        message = _("“%(text)s” could be January or October. Write it like 2027-01 or 2027-10.")
        raise ValidationError(message % quoted(text))
    if month := parse_month(_MONTH_ENDING.sub("", normalise(text)).removeprefix("'")):
        return month
    if (day := parse_date(text)) and day.day == 1 and (month := parse_month(day.isoformat())):
        return month
    raise ValidationError(_("“%(text)s” is not a month. Write it like 2027-04.") % quoted(text))


@cache
def _choice_names(field: AnyField) -> dict[str, str]:
    names: dict[str, str] = {}
    for language in ("en", "ja"):
        with translation.override(language):
            for value, label in field.flatchoices:
                names |= {search_key(str(name)): value for name in (label, *_OTHER_NAMES.get(value, ()))}
    return names | {search_key(value): value for value, _label in field.flatchoices}


def _choice(field: AnyField, text: str) -> str:
    if value := _choice_names(field).get(search_key(text)):
        return value
    choices = ", ".join(f"{value} ({label})" for value, label in field.flatchoices)
    message = _("“%(text)s” is not one of the choices: %(choices)s.")
    raise ValidationError(message % (quoted(text) | {"choices": choices}))


class Names:
    """Finds the area, retailer or plan that a cell names, by identifier or by name."""

    def __init__(self) -> None:
        self._known: dict[Any, tuple[dict[str, Any], dict[str, set[Any]]]] = {}

    def read(self, field: AnyField, text: str) -> Any:
        if normalise(text) in _BLANKS or (field.null and search_key(text) in ("all", "全えりあ", "全国")):
            return _blank(field)
        model: Any = field.related_model
        if model not in self._known:
            self._known[model] = self._index(model)
        by_slug, by_name = self._known[model]
        if row := by_slug.get(normalise(text).removeprefix("'")):
            return row
        rows = by_name.get(search_key(text), set())
        if len(rows) == 1:
            return next(iter(rows))
        if rows:
            message = _("“%(text)s” could be any of %(choices)s. Write the identifier.")
        elif model is Plan:
            message = _("No plan is called “%(text)s”. Check the identifier, or add the plan first.")
        else:
            message, rows = _("“%(text)s” is not one of the choices: %(choices)s."), set(by_slug.values())
        choices = ", ".join(f"{row.slug} ({row})" for row in sorted(rows, key=lambda row: row.pk))
        raise ValidationError(message % (quoted(text) | {"choices": choices}))

    @staticmethod
    def _index(model: Any) -> tuple[dict[str, Any], dict[str, set[Any]]]:
        by_slug = {row.slug: row for row in model.objects.all()}
        by_name = defaultdict(set)
        for slug, row in by_slug.items():
            names = [slug, row.name]
            if isinstance(row, Area):
                names += [
                    row.name_en,
                    *(row.name + end for end in ("エリア", "電力", "電力エリア", "電力管内")),
                ]
            elif isinstance(row, Retailer):
                names.append(row.short_name)
            for key in filter(None, map(search_key, names)):
                by_name[key].add(row)
        return by_slug, by_name
