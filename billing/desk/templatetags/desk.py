import re
from collections.abc import Mapping
from typing import Any

from django import template
from django.forms import BoundField
from django.utils import timezone
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from billing.desk import checklist, leaving, snapshot
from billing.desk.changes import FIGURES
from billing.desk.forms import grouped_supply_point
from billing.desk.models import Operator
from billing.engine import Catalogue
from billing.engine.codes import Basis
from billing.wording import labels
from plans.parsing import normalise

_STRESSED = re.compile(r"(\d[\d,.]*円|\d{4}年\d+月(?:\d+日)?|0\d+-\d+-\d+|上限はありません)")

register = template.Library()
register.filter("words", snapshot.words)
register.filter("supply_point", grouped_supply_point)


@register.simple_tag
def site_operator() -> Operator:
    return Operator.current()


@register.filter
def stressed(text: str) -> SafeString:
    """Amounts and dates stand out and stay whole, so that a reader who looks up finds the place again."""
    parts = enumerate(_STRESSED.split(text))
    return mark_safe(
        "".join(format_html("<b>{}</b>", part) if at % 2 else escape(part) for at, part in parts)
    )


@register.filter
def dialled(phone: str) -> str:
    return re.sub(r"[^0-9+]", "", normalise(phone))


@register.simple_tag
def retailers_sold_for(catalogue: Catalogue) -> str:
    retailers = (plan.retailer for plan in catalogue.plans.values() if plan.on_sale)
    return labels.listing([retailer.short_name for retailer in retailers if retailer.sold_by_operator])


@register.inclusion_tag("desk/field.html")
def desk_field(field: BoundField, checked: bool = True) -> dict[str, Any]:
    errors = " ".join(map(str, field.errors)) if checked else ""
    attributes: dict[str, str | bool] = {
        "aria-describedby": f"error-{field.name}",
        "aria-invalid": "true" if errors else "false",
    }
    return {"field": field, "control": field.as_widget(attrs=attributes), "errors": errors}


@register.simple_tag
def call_groups(shown: Mapping[str, Any], marks: Mapping[int, checklist.Mark]) -> list[checklist.Page]:
    return [page for page in checklist.pages(shown, marks) if page.items]


@register.filter
def required_count(shown: Mapping[str, Any]) -> int:
    return len(checklist.required(shown))


@register.inclusion_tag("desk/leaving.html")
def leaving_answer(shown: Mapping[str, Any] | None, text: str) -> dict[str, Any]:
    if not shown:
        return {}
    try:
        return {
            "answer": leaving.ask(shown, text, timezone.localdate()),
            "is_stand_in": shown["figures"]["basis"] == Basis.REFERENCE,
            "notes": snapshot.words(shown)["exit_notes"],
        }
    except leaving.BadMonth as error:
        return {"problem": str(error)}


@register.filter
def amount_rows(shown: Mapping[str, Any]) -> list[tuple[str, str, str]]:
    """The parts of a snapshot's total, each with any remark."""
    figures, remarks = shown["figures"], {"cancellation": snapshot.words(shown)["cancellation_remark"]}
    names = ["average_bill", "bills_total", "upfront", "clawback", "cancellation"]
    names += ["switching"] * bool(figures["switching"])
    return [(str(FIGURES[name]), labels.yen(figures[name]), remarks.get(name, "")) for name in names]


@register.filter
def bills_and_exits(shown: Mapping[str, Any]) -> list[tuple[Any, Any]]:
    return list(zip(shown["bills"], shown["exits"], strict=False))
