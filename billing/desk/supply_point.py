"""A supply point number as it is being typed, and the area that it gives."""

from django.http import QueryDict
from django.utils.translation import gettext as _

from billing.catalogue import current_catalogue
from billing.desk.forms import SUPPLY_POINT_DIGITS
from billing.desk.numbers import digits
from billing.engine.catalogue import Area
from billing.query.page_form import PageForm, page_form
from billing.wording import labels


def area_of(number: str) -> Area | None:
    prefix, areas = digits(number)[:2], current_catalogue().areas.values()
    return next((area for area in areas if prefix and area.supply_point_prefix == prefix), None)


def last_prefix(data: QueryDict) -> str:
    area = area_of(data.get("supply_point", ""))
    return area.supply_point_prefix if area else data.get("last_prefix", "")


def located_form(query: QueryDict) -> PageForm:
    """The first contract's number gives the area, but never overrules one that was chosen another way."""
    form, area = page_form(query), area_of(query.get("supply_point", ""))
    if area is None or form.area_found is area:
        return form
    if form.area_found not in (None, area_of(query.get("last_prefix", ""))):
        return form
    if form.place and area.slug not in form.place.areas:
        return form
    query = query.copy()
    query["area"] = area.slug
    return page_form(query)


def echo(number: str) -> str:
    if not (area := area_of(number)):
        return ""
    figures = {"area": labels.name(area), "count": len(digits(number)), "all": SUPPLY_POINT_DIGITS}
    return _("%(area)s area, %(count)s of %(all)s digits") % figures


def warning(number: str, chosen: Area | None) -> str:
    area = area_of(number)
    if len(digits(number)) >= 2 and not area:
        return _("No area's numbers start with these two digits.")
    return (
        _("This number belongs to another area than the one chosen.") if area and area is not chosen else ""
    )
