"""Amounts, months and lists as they read inside a sentence."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.utils.dateformat import format as format_date
from django.utils.translation import get_language, ngettext
from django.utils.translation import gettext as _

from billing.engine.months import from_label, label


def in_language(japanese: str, english: str) -> str:
    return english if english and get_language() == "en" else japanese


def add_months(month: str, count: int) -> str:
    return label(from_label(month) + count)


def month_name(month: str) -> str:
    return format_date(date.fromisoformat(f"{month}-01"), in_language("Y年n月", "F Y"))


def number(value: Decimal | int) -> str:
    return f"{Decimal(value).normalize():,f}"


def yen(value: Decimal | int) -> str:
    return _("¥%s") % number(value)


def months(count: int) -> str:
    return ngettext("%(count)d month", "%(count)d months", count) % {"count": count}


def days(count: int) -> str:
    return ngettext("%(count)d day", "%(count)d days", count) % {"count": count}


def listed(items: Iterable[object]) -> str:
    return in_language("、", ", ").join(map(str, items))


def sentences(*parts: str) -> str:
    return in_language("", " ").join(part for part in parts if part)
