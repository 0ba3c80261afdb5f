"""Small words and figures for the desk's pages, and for the public page's way to the phone."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from django import template
from django.contrib.auth.models import User
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from billing.desk import application, checklist, finding, leaving, quotes, snapshot, totals
from billing.desk.access import visible_quotes
from billing.desk.forms import grouped_supply_point
from billing.desk.models import Operator, Quote
from billing.desk.offer import missing_clauses
from billing.engine import Catalogue
from billing.engine.codes import Basis
from billing.wording import labels
from billing.wording.notices import Code
from plans.parsing import normalise

_STRESSED = re.compile(
    r"(約?\d[\d,.万]*円(?:\d+銭)?|\d{4}年\d+月(?:\d+日)?|\d{4}-\d{4}(?!-)|0\d+(?:-\d+){2,}|上限はありません)"
)
# The key terms say these already, or they mean nothing on a sheet about one plan.
_OFF_THE_SUMMARY = {
    *(Code.NO_CAP, Code.CLAWBACK, Code.ADD_ON, Code.DEFERRAL, Code.PLAN_NOTE, Code.TERM_NOTE, Code.CONDITION),
    *(Code.STALE_JEPX, Code.STALE_FUEL_PRICES, Code.PAST_START, Code.NO_BASELINE, Code.NO_LONG_TERM),
}

register = template.Library()
register.filter("words", snapshot.words)
register.filter("supply_point", grouped_supply_point)
register.filter("plan_title", labels.plan_title)
register.filter("obstacle", application.obstacle)
register.filter("outcome_of", quotes.outcome_of)
register.filter("missing_clauses", missing_clauses)
register.filter("exit_steps", leaving.steps)
register.filter("amount_rows", totals.amount_rows)
register.filter("totals_table", totals.table)


@register.simple_tag
def site_operator() -> Operator:
    return Operator.current()


@register.simple_tag
def calls_due(user: User) -> int:
    return finding.due(visible_quotes(user)).count()


@register.filter
def stressed(text: str) -> SafeString:
    """Amounts and dates stand out and stay whole, so that a reader who looks up finds the place again."""
    parts = enumerate(_STRESSED.split(text))
    return mark_safe(
        "".join(format_html("<b>{}</b>", part) if at % 2 else escape(part) for at, part in parts)
    )


@register.filter
def by_contract(text: str) -> list[str]:
    """A key term that differs between contracts has a line for each."""
    return list(filter(None, re.split("(?=【)", text)))


@register.filter
def is_for_summary(notice_code: str) -> bool:
    return notice_code not in _OFF_THE_SUMMARY


@register.filter
def extra_cost(saving: int, is_estimated: object) -> str:
    """Over the baseline. One that is estimated from bills gives no more than a round figure."""
    if is_estimated and saving:
        return ("−" if saving > 0 else "+") + labels.about(abs(saving))
    return labels.signed_yen(-saving)


@register.filter
def dialled(phone: str) -> str:
    return re.sub(r"[^0-9+]", "", normalise(phone))


@register.simple_tag
def retailers_sold_for(catalogue: Catalogue) -> str:
    retailers = (plan.retailer for plan in catalogue.plans.values() if plan.on_sale)
    return labels.listing([retailer.short_name for retailer in retailers if retailer.sold_by_operator])


@register.filter
def required_count(shown: Mapping[str, Any]) -> int:
    return len(checklist.required(shown))


@register.filter
def snapshots_of(saved: Sequence[Quote]) -> list[Mapping[str, Any]]:
    return [quote.snapshot for quote in saved]


@register.filter
def baseline_total(shown: Mapping[str, Any]) -> str:
    """One that is estimated from the customer's bills is rounded, and so does not give them away."""
    baseline = shown["baseline"]
    return (labels.about if baseline["basis"] == Basis.ESTIMATED else labels.yen)(baseline["total"])


@register.filter
def bills_and_exits(shown: Mapping[str, Any]) -> list[tuple[Any, Any]]:
    return list(zip(shown["bills"], leaving.exits_of(shown), strict=False))


@register.filter
def retailers_of(snapshots: Sequence[Mapping[str, Any]]) -> list[Mapping[str, Any]]:
    return list({shown["retailer"]["slug"]: shown["retailer"] for shown in snapshots}.values())


@register.filter
def is_sold_here(snapshots: Sequence[Mapping[str, Any]]) -> bool:
    return any(shown["retailer"].get("sold_by_operator", True) for shown in snapshots)


@register.filter
def joint_conditions(snapshots: Sequence[Mapping[str, Any]]) -> list[tuple[str, str]]:
    """What the contracts share is said once, and the rest in the contracts' order."""
    each = [dict(snapshot.words(shown)["conditions"]) for shown in snapshots]
    values = {label: [own.get(label, "—") for own in each] for conditions in each for label in conditions}
    return [
        (label, texts[0] if len(set(texts)) == 1 else " / ".join(texts)) for label, texts in values.items()
    ]
