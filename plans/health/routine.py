"""The figures that come out on a calendar. Only these can be overdue."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from plans.formatting import add_months, listed, month_name
from plans.health.finding import Finding, Link, OnSale, add_url
from plans.models import FuelPrice, JepxPrice, Levy
from plans.models.versions import this_month

# Scenarios draw on the last twelve months, so a gap among them matters.
_MONTHS_BACK = 12


def findings(on_sale: OnSale) -> Iterator[Finding]:
    yield from _jepx(on_sale)
    yield from _fuel(on_sale)
    yield from _levy(on_sale)


def _missing(recorded: set[str]) -> list[str]:
    """Up to last month, and not before the record begins."""
    past = [add_months(this_month(), -back) for back in range(_MONTHS_BACK, 0, -1)]
    first = min(*recorded, past[-1]) if recorded else past[-1]
    return [month for month in past if month >= first and month not in recorded]


def _months(months: list[str]) -> str:
    names = [month_name(month) for month in months]
    return listed(names if len(names) <= 3 else [names[0], "…", names[-1]])


def _monthly_page() -> list[Link]:
    return [Link(_("Go to the monthly update"), reverse("admin:monthly"))]


def _jepx(on_sale: OnSale) -> Iterator[Finding]:
    recorded = list(JepxPrice.objects.order_by().values_list("area", "month"))
    needed = [area for area in on_sale.areas if on_sale.market_linked(area)]
    missing = {area: _missing({month for pk, month in recorded if pk == area.pk}) for area in needed}
    if areas := [area for area in needed if missing[area]]:
        months = sorted({month for area in areas for month in missing[area]})
        title = _("JEPX prices for %(months)s are not in yet") % {"months": _months(months)}
        yield Finding(
            title if areas == needed else f"{title} ({listed(areas)})",
            _("Market adjustments use an earlier month's price in their place."),
            len({plan for area in areas for plan in on_sale.market_linked(area)}),
            _monthly_page(),
            is_overdue=True,
        )


def _fuel(on_sale: OnSale) -> Iterator[Finding]:
    recorded = set(FuelPrice.objects.values_list("bill_month", flat=True))
    overdue = _missing(recorded)
    months = overdue + [month for month in [this_month()] if month not in recorded]
    plans = sum(bool(plan.formula_scheme) for plan in on_sale.plans)
    if months and plans:
        yield Finding(
            _("Fuel prices for the bills of %(months)s are not in yet") % {"months": _months(months)},
            _("Fuel adjustments use an earlier month's prices in their place."),
            plans,
            _monthly_page(),
            is_overdue=bool(overdue),
        )


def _levy(on_sale: OnSale) -> Iterator[Finding]:
    now = this_month()
    last_may = f"{int(now[:4]) - (now[5:] < '05')}-05"
    for may in (last_may, add_months(last_may, 12)):
        if not Levy.objects.filter(from_bill=may).exists():
            yield Finding(
                _("There is no renewable levy yet for %(month)s onward") % {"month": month_name(may)},
                _("It is announced in late March. Until it is entered, the last known levy is used."),
                len(on_sale.plans),
                [Link(_("Enter the levy"), add_url(Levy, from_bill=may))],
                is_overdue=now >= add_months(may, -1),
            )
