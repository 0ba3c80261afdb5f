"""Reads one typed value for a model's field, in a sheet or in a form."""

import re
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

from billing.engine.codes import NO_FUEL_ADJUSTMENT, Customer
from plans.models import Discount, Setting
from plans.models.base import AnyField
from plans.parsing import normalise, parse_month, parse_number, search_key

_YEN = ("円", "¥", "yen", "円/kWh", "円/kW", "円/kVA", "円/kl", "円/t", "円/月")
_MONTH_FIELDS = ("from_bill", "from_start", "bill_month", "month", "replay_from")
_MONTH_ENDING = re.compile(r"(請求分|検針分)?(から|より|[~〜])?\Z")
BLANKS = ("", "-", "ー")
NO_FUEL_ADJUSTMENT_IN_JAPANESE = "なし"
_YES = ("1", "1.0", "yes", "y", "true", "はい", "あり", "有", "○", "〇", "◯")
_NO = ("0", "0.0", "no", "n", "false", "いいえ", "なし", "無", "×")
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
    "household": ("ご家庭", "一般家庭"),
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


def is_free_text(field: AnyField) -> bool:
    is_code = field.choices or is_month(field) or field.name == "fuel_scheme"
    return isinstance(field, models.CharField | models.TextField) and not is_code


def items(text: str) -> list[str]:
    """The members of a list, as in `tokyo|kansai`."""
    return [item.strip() for item in re.split(r"[|/、,・;]", normalise(text)) if item.strip()]


def read(field: AnyField, text: str) -> Any:
    """The value that `text` stands for. Raises `ValidationError` with the cause and the fix."""
    if normalise(text) in (("",) if is_free_text(field) else BLANKS):
        return blank(field)
    if isinstance(field, models.DecimalField | models.IntegerField):
        value: Any = _number(field, text)
    elif isinstance(field, models.BooleanField):
        value = _yes_or_no(text)
    elif isinstance(field, models.DateField):
        value = _date(text)
    elif is_month(field):
        value = _month(text)
    elif field.name == "customers":
        value = _customers(field, text)
    elif field.choices:
        value = _choice(field, text)
    elif field.name == "fuel_scheme" and search_key(text) in (
        NO_FUEL_ADJUSTMENT,
        NO_FUEL_ADJUSTMENT_IN_JAPANESE,
    ):
        value = NO_FUEL_ADJUSTMENT
    elif field.name == "supply_point_prefix":
        value = normalise(text).zfill(2)  # Excel drops the leading zero.
    elif isinstance(field, models.SlugField | models.EmailField):
        value = re.sub(r"\A'(?=-)", "", normalise(text))
    else:
        value = _one_line(text)
        value = value[1:] if value.startswith("'") and _FORMULA.match(value) else value
    if value == "":
        return blank(field)
    field.run_validators(value)
    return value


def blank(field: AnyField) -> Any:
    if field.blank:
        return None if field.null else ""
    if field.has_default():
        return field.get_default()
    if field.name == "source":
        raise ValidationError(_("The source is missing. Enter the document's name or URL."))
    raise ValidationError(_("This cannot be blank."))


def _yes_or_no(text: str) -> bool:
    if (word := normalise(text).casefold()) in (*_YES, *_NO):
        return word in _YES
    raise ValidationError(_("“%(text)s” is neither yes nor no. Write 1 for yes, or 0 for no.") % quoted(text))


def _customers(field: AnyField, text: str) -> str:
    """In one order however they were listed, and blank for all of them."""
    if search_key(text) in ("all", "すべて", "全員"):
        return ""
    named = {_choice(field, item) for item in items(text)}
    return "" if named == set(Customer) else "|".join(kind for kind in Customer if kind in named)


def _units(field: AnyField) -> tuple[str, ...]:
    name = field.name
    if (field.model, name) in ((Discount, "amount"), (Setting, "value")):
        return (*_YEN, "%")
    if name in ("first_bill", "last_bill"):
        return ("回目", "回", "か月目", "ヶ月目")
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
    number = parse_number(plain, _units(field))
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
