"""What a change to the catalogue does to the totals of a few standard customers."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import count
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from billing.catalogue import build_catalogue, current_catalogue
from billing.engine import Catalogue, Cost, Query, codes, compare
from billing.engine.months import Month, from_label, label
from plans.admin.review import moves_money
from plans.admin.simulator import USUAL_AREA
from plans.changes import large_moves
from plans.formatting import in_language, month_name, months, yen
from plans.models import Area, Change, Plan
from plans.models.versions import this_month

MOST_TOTALS = 8
_MOST_SCOPES = 150


class Customer(NamedTuple):
    contracts: tuple[str, ...]
    size: int
    kwh: int
    months: int
    options: dict[str, Any]


# Most leave after 24 months, outside any free window, so that a penalty or clawback shows in the total.
_CUSTOMERS = (
    Customer(("ampere", "minimum"), 30, 260, 36, {}),
    Customer(("ampere", "minimum"), 40, 400, 24, {"payment": "konbini", "paper": True, "add_ons": "all"}),
    Customer(("kva",), 10, 1000, 24, {"customer": "corporation", "long_term": True, "payment": "transfer"}),
    Customer(("kw",), 10, 800, 24, {"customer": "corporation"}),
)


class Scope(NamedTuple):
    area: str
    # None stands for every contract kind.
    contract: str | None
    start: Month


@dataclass
class Total:
    plan: str
    area: str
    query: Query
    before: Cost | None
    after: Cost | None
    # Other plans with the very same figures.
    alike: set[str] = field(default_factory=set)

    @property
    def customer(self) -> str:
        query = self.query
        units = {"ampere": "A", "kva": "kVA", "kw": "kW"}
        size = f"{query.size}{units[query.contract]}" if query.size else _("Minimum charge")
        return " / ".join([self.area, size, _("%(kwh)s kWh a month") % {"kwh": f"{query.kwh[0]:,}"}])

    @property
    def stay(self) -> str:
        query = self.query
        text = _("%(stay)s from %(start)s") % {
            "stay": months(query.months),
            "start": month_name(label(query.start)),
        }
        extras = [_("convenience store, paper bill")] * query.paper
        extras += [_("long-term discount")] * bool(self.after and self.after.long_term)
        return " / ".join([text, *extras])

    @property
    def sides(self) -> list[tuple[str, str]]:
        return [_in_words(self.before), _in_words(self.after)]

    @property
    def difference(self) -> int | None:
        before, after = (cost and cost.total for cost in (self.before, self.after))
        return after - before if isinstance(before, int) and isinstance(after, int) else None

    @property
    def difference_text(self) -> str:
        return "-" if self.difference is None else "+" * (self.difference > 0) + yen(self.difference)

    @property
    def percent(self) -> str:
        before = (self.before and self.before.total) or 0
        return large_moves.percent(before, before + self.difference) if self.difference else ""

    @property
    def is_large(self) -> bool:
        before = (self.before and self.before.total) or 0
        return self.difference is not None and large_moves.is_large(before, before + self.difference)

    @property
    def differs(self) -> bool:
        return self.sides[0] != self.sides[1]


def _in_words(cost: Cost | None) -> tuple[str, str]:
    """The total, and what qualifies it."""
    if cost is None:
        return "-", _("not offered")
    if cost.total is None:
        return _("Total unknown"), _("no prices")
    if cost.basis == codes.Basis.REFERENCE:
        return yen(cost.total), _("at the regulated plan's prices")
    return yen(cost.total), _("leaves out unknown charges") if cost.not_included else ""


def price_later(changes: list[Change], **_signal: Any) -> Callable[[], list[Total]]:
    """Reads the changed catalogue now, and leaves the pricing until the database is free again."""
    after, priced = build_catalogue(), [change for change in changes if moves_money(change)]
    coming, past = _scopes(priced, from_label(this_month()) + 1), _scopes(priced, None)

    def totals() -> list[Total]:
        before = current_catalogue()
        found = list(_totals(before, after, coming))
        if not any(total.differs for total in found):
            # Perhaps an old version was mended, which only old bills feel.
            found = [total for total in _totals(before, after, past) if total.differs] or found
        return _most_telling(found)

    return totals


def _scopes(changes: list[Change], earliest: Month | None) -> dict[Scope, set[str]]:
    """Where, when and for which plans to look."""
    areas = dict(Area.objects.values_list("pk", "slug"))
    plans = list(Plan.objects.prefetch_related("retailer__areas"))
    by_pk = {plan.pk: plan for plan in plans}
    scopes: dict[Scope, set[str]] = defaultdict(set)
    for change in changes:
        values = (change.new or change.old) | {f"{change.model_name}_id": change.row_id}
        if "plan_id" in values:
            chosen = [by_pk[values["plan_id"]]] if values["plan_id"] in by_pk else []
        else:
            chosen = [plan for plan in plans if values.get("retailer_id") in (None, plan.retailer_id)]
        if not chosen:
            continue
        served = [area.slug for area in chosen[0].retailer.areas.all()]
        is_general = not {"plan_id", "retailer_id"} & values.keys()
        usual = USUAL_AREA if USUAL_AREA in (areas.values() if is_general else served) else None
        area = areas.get(values.get("area_id") or 0) or usual or next(iter(served), None)
        month = values.get(change.model.month_field_name() or "")
        start = from_label(month) - ("from_start" not in values) if month else None
        start = max(start or 0, earliest) if earliest else start
        if area and start and len(scopes) < _MOST_SCOPES:
            scopes[Scope(area, values.get("contract"), start)] |= {plan.slug for plan in chosen}
    return scopes


def _totals(before: Catalogue, after: Catalogue, scopes: dict[Scope, set[str]]) -> Iterator[Total]:
    for scope, slugs in scopes.items():
        area = after.areas[scope.area]
        name = in_language(area.name, area.name_en)
        for customer in _CUSTOMERS:
            for contract in customer.contracts:
                if contract in area.contracts and scope.contract in (None, contract):
                    for query in _queries(after, scope, customer, contract, slugs):
                        old, new = _costs(before, query), _costs(after, query)
                        for slug in query.plans:
                            if slug in old or slug in new:
                                yield Total(after.plans[slug].name, name, query, old.get(slug), new.get(slug))


def _queries(
    catalogue: Catalogue, scope: Scope, customer: Customer, contract: str, slugs: set[str]
) -> list[Query]:
    """The customer, bent where a plan would turn them away: a business, or at the nearest amperage sold."""
    groups: dict[tuple[bool, int], list[str]] = defaultdict(list)
    for plan in catalogue.plans.values():
        if plan.slug in slugs:
            versions = plan.rates.get((scope.area, contract))
            table = versions.at(scope.start + 1) if versions else None
            sizes = (table and table.by_amperage) or [customer.size]
            size = min(sizes, key=lambda sold: abs(sold - customer.size))
            groups[plan.audience == "business", size].append(plan.slug)
    usual = Query(
        scope.area,
        codes.ContractKind(contract),
        None,
        (customer.kwh,) * 12,
        scope.start,
        customer.months,
        **customer.options,
    )
    return [
        replace(
            usual,
            size=None if contract == "minimum" else Decimal(size),
            customer=codes.Customer.CORPORATION if is_business else usual.customer,
            plans=tuple(plans),
        )
        for (is_business, size), plans in groups.items()
    ]


def _costs(catalogue: Catalogue, query: Query) -> dict[str, Cost]:
    if query.area not in catalogue.areas or not catalogue.scenarios:
        return {}
    # A plan that is not on sale yet is priced as if it were, so that its figures can be checked first.
    plans = {
        slug: plan if plan.on_sale else replace(plan, on_sale=True) for slug, plan in catalogue.plans.items()
    }
    return {result.plan.slug: result.cost for result in compare(replace(catalogue, plans=plans), query).plans}


def _most_telling(totals: list[Total]) -> list[Total]:
    distinct: dict[tuple[Any, ...], Total] = {}
    for total in totals:
        first = distinct.setdefault((total.customer, total.stay, *total.sides), total)
        first.alike |= {total.plan} - {first.plan}

    def weight(total: Total) -> tuple[bool, bool, bool]:
        return not total.is_large, not total.differs, not (total.after and total.after.is_rankable)

    # Among equals the areas take turns, so that one does not fill the table.
    turns: dict[str, Iterator[int]] = defaultdict(count)
    ranked = sorted(distinct.values(), key=weight)
    return sorted(ranked, key=lambda total: (weight(total), next(turns[total.area])))[:MOST_TOTALS]
