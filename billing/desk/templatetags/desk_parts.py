"""The desk's controls, and its answers about leaving."""

from collections.abc import Mapping
from itertools import chain, repeat
from typing import Any

from django import template
from django.forms import BoundField, CheckboxInput
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.desk import conditions, cooling_off, current, leaving, script, snapshot, supply_point
from billing.desk.forms import CallForm, meter_name
from billing.desk.supply import Supply
from billing.engine.catalogue import Area
from billing.engine.codes import Basis, Customer
from billing.engine.leaving import Leaving
from billing.query.fields import FlagField
from billing.query.form import BOXES
from billing.query.tier_boxes import MOST_TIERS, TierRow, box_names
from billing.wording import current_contract, labels

# The page offers a list for these. On the phone it is quicker to type what is said.
_TYPED = ("size", "start", "current_start")

register = template.Library()
register.filter("bill_rows", conditions.bill_rows)
register.filter("last_prefix", supply_point.last_prefix)


@register.inclusion_tag("desk/field.html")
def desk_field(field: BoundField, checked: bool = True, key: str = "") -> dict[str, Any]:
    errors = " ".join(map(str, field.errors)) if checked else ""
    attributes: dict[str, str | bool] = {
        "aria-describedby": f"error-{field.name}",
        "aria-invalid": "true" if errors else "false",
    }
    if key:
        attributes |= {"data-shortcut": key, "aria-keyshortcuts": f"Alt+{key}"}
    is_flag = isinstance(field.field.widget, CheckboxInput)
    return {
        "field": field,
        "control": field.as_widget(attrs=attributes),
        "errors": errors,
        "key": key,
        "is_flag": is_flag,
    }


@register.inclusion_tag("desk/condition.html")
def condition(
    supply: Supply, name: str, label: str = "", example: str = "", *, is_flag: bool = False
) -> dict[str, Any]:
    """A box of the query, or one of the desk's own that leads to it."""
    form, field = supply.form, supply.form.fields.get(name)
    is_flag = is_flag or isinstance(field, FlagField)
    choices = form.choices(name) if field and not is_flag and name not in _TYPED else None
    if choices and name == "offer_plan":
        choices = choices | {"": _("The plan that is chosen")}
    value = form.shown(name) if choices else supply.settled.get(name, "")
    return {
        "name": name,
        "label": label or (field.label if field else ""),
        "value": value,
        "example": example or (field.initial if field and not is_flag else "") or "",
        "is_flag": is_flag,
        "is_on": str(value).casefold() in ("1", "true", "on"),
        # A value that is not on the list stays in view beside its message.
        "choices": choices and (choices if value in choices else {value: value, **choices}).items(),
        "problem": form.problem(name),
    }


@register.inclusion_tag("desk/tiers.html")
def tiers(supply: Supply, name: str) -> dict[str, Any]:
    names = [box_names(name, tier) for tier in range(1, MOST_TIERS + 1)]
    rows = chain(supply.form.tier_rows(name), repeat(TierRow()))
    return {"name": name, "tiers": list(zip(names, rows, strict=False)), "problem": supply.form.problem(name)}


@register.simple_tag
def month_boxes() -> list[str]:
    return list(BOXES.values())


@register.filter
def problem(supply: Supply, name: str) -> str:
    return supply.form.problem(name)


@register.inclusion_tag("desk/meter.html")
def meter(
    details: CallForm, position: int, title: str, checked: bool, area: Area | None = None
) -> dict[str, Any]:
    """Without an area, as on a saved quote, the number is checked only by a save."""
    field = details[meter_name("supply_point", position)]
    number = field.value() or ""
    return {
        "supply_point": field,
        "customer_number": details[meter_name("customer_number", position)],
        "title": title * (len(details.positions) > 1),
        "key": "U" * (not position),
        "checked": checked,
        "echo": supply_point.echo(number) if area else "",
        "warning": supply_point.warning(number, area) if area else "",
    }


@register.simple_tag
def cooling_off_dates(customer: str, details: CallForm) -> dict[str, object]:
    return cooling_off.dates(customer or Customer.HOUSEHOLD, details.entries["document_received"])


@register.simple_tag
def opening_lines(caller: script.Caller) -> list[str]:
    return script.opening(caller)


def _cost_of(contract: Leaving) -> dict[str, Any]:
    wait, query = contract.first_possible, contract.query
    return {
        "month": current_contract.month_of(contract, wait),
        "amount": current_contract.amount(contract, wait),
        "parts": current_contract.parts(contract, wait),
        "missed": current_contract.missed_notice(contract),
        "basis": current_contract.clawback_basis(contract, wait),
        "notice_day": contract.notice_day(wait),
        "free": current_contract.free_month(contract) * (contract.next_free != wait),
        "doubt": current_contract.doubtful_window(contract, wait),
        "notice_basis": current_contract.notice_basis(contract.plan, query.start, query.reading_day),
        "spoken": script.leaving(contract),
    }


@register.inclusion_tag("desk/current_leaving.html")
def current_leaving(supply: Supply, text: str) -> dict[str, Any]:
    """In the month that was typed, or else at the start of the new contract."""
    if not supply.leaving:
        return {}
    form, contract = supply.leaving
    name = _("Their current plan: %s") % current_contract.plan_with_retailer(contract.plan)
    if since := contract.query.current_start:
        name = _("%(plan)s, since %(month)s") % {"plan": name, "month": labels.month(since)}
    try:
        asked = current.leaving_in(form, text, timezone.localdate()) if text.strip() else None
    except leaving.BadMonth as error:
        return {"name": name, "problem": str(error)}
    return {"name": name, "cost": _cost_of(asked or contract), "is_asked": bool(asked)}


@register.inclusion_tag("desk/leaving.html")
def leaving_answer(shown: Mapping[str, Any] | None, text: str, is_aside: bool = False) -> dict[str, Any]:
    """Beside the answer for a current contract, a month that does not suit the new plan is no error."""
    if not shown:
        return {}
    try:
        return {
            "name": shown["plan"]["name"],
            "answer": leaving.ask(shown, text, timezone.localdate()),
            "is_stand_in": shown["figures"]["basis"] == Basis.REFERENCE,
            "notes": snapshot.words(shown)["exit_notes"],
        }
    except leaving.BadMonth as error:
        return {} if is_aside else {"problem": str(error)}
