"""Writes money, months and sources the same way on every page."""

from datetime import date
from urllib.parse import urlsplit

from django import template
from django.utils.html import format_html

from billing.engine.months import Month, from_label
from billing.wording import labels

register = template.Library()
for _label in (
    labels.yen,
    labels.signed_yen,
    labels.number,
    labels.duration,
    labels.plan_name,
    labels.source_details,
):
    register.filter(_label)
register.filter("local_name", labels.name)
register.filter("omissions", labels.omissions)


@register.filter
def month(value: Month | str | date) -> str:
    if isinstance(value, date):
        value = value.strftime("%Y-%m")
    return labels.month(from_label(value) if isinstance(value, str) else value)


@register.filter
def is_address(text: str) -> bool:
    try:
        address = urlsplit(text)
    except ValueError:
        return False
    return bool(address.scheme in ("http", "https") and address.netloc and not any(map(str.isspace, text)))


@register.filter
def source(title: str) -> str:
    """A link if it is an http(s) address, and text otherwise."""
    if is_address(title):
        address = urlsplit(title)
        shown = (address.netloc + address.path).rstrip("/")
        return format_html('<a class="url" href="{}" rel="noopener noreferrer">{}</a>', title, shown)
    return title


@register.filter
def figure_name(code: str) -> str:
    return str(labels.FIGURES[code])
