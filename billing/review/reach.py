"""Where, when and on which plans a change can be felt."""

from collections import defaultdict
from dataclasses import dataclass

from billing.engine import Catalogue
from billing.engine.months import Month, from_label
from plans.admin.simulator import EARLIEST_START
from plans.changes.recording import Values
from plans.models import Area, CatalogueModel, Change, FuelPrice, JepxPrice, Plan, Retailer, Subsidy
from plans.models.versions import this_month

# Besides next month. A sheet seldom has more; one that does is still checked row by row.
_MOST_MONTHS = 4
_RECORDS = (JepxPrice, FuelPrice, Subsidy)


@dataclass(frozen=True)
class Occasion:
    area: str
    start: Month
    # Nobody asks for advice from a month that is over because its market prices came in.
    has_verdict: bool = True


@dataclass(frozen=True)
class Reach:
    occasions: list[Occasion]
    # Those whose own rows, or whose retailer's, change.
    plans: frozenset[str]
    # Whether a figure changes that is no plan's or retailer's own.
    is_general: bool


def next_month() -> Month:
    return from_label(this_month()) + 1


def reach(changes: list[Change], before: Catalogue, after: Catalogue) -> Reach:
    """Call while the changes are written."""
    areas, retailers, plans = (_slugs(model, changes) for model in (Area, Retailer, Plan))
    known = [*before.plans.values(), *after.plans.values()]
    everywhere = list(dict.fromkeys([*before.areas, *after.areas]))
    touched: set[str] = set()
    is_general = False
    starts: dict[str, set[Month]] = defaultdict(set)
    records: dict[str, Month] = {}
    for change in changes:
        for side in filter(None, (change.old, change.new)):
            row = side | {f"{change.model_name}_id": change.row_id}
            if "plan_id" in row:
                own = [plan for plan in known if plan.slug in plans[row["plan_id"]]]
            else:
                own = [plan for plan in known if plan.retailer.slug in retailers[row.get("retailer_id")]]
            touched |= {plan.slug for plan in own}
            is_general |= not row.keys() & {"plan_id", "retailer_id"}
            served = {area for plan in own for area in plan.retailer.areas} if own else set(everywhere)
            start = _own_start(change.model, row)
            for area in areas[row.get("area_id")] or served | areas[row.get("baseline_for_id")]:
                starts[area].add(next_month())
                if start and change.model in _RECORDS:
                    records[area] = max(start, records.get(area, start))
                elif start:
                    starts[area].add(start)
    occasions = [
        occasion
        for area in everywhere
        if area in starts
        for occasion in _occasions(area, starts[area], records.get(area))
    ]
    return Reach(occasions, frozenset(touched), is_general)


def _occasions(area: str, starts: set[Month], record: Month | None) -> list[Occasion]:
    now = next_month()
    chosen = sorted(starts, key=lambda start: (start < now, abs(start - now)))[: _MOST_MONTHS + 1]
    occasions = [Occasion(area, start) for start in chosen]
    if record and record not in chosen:
        occasions.append(Occasion(area, record, has_verdict=record >= now - 1))
    return occasions


def _own_start(model: type[CatalogueModel], row: Values) -> Month | None:
    """When the first contract to meet the row starts. Its first bill comes a month later."""
    name = model.month_field_name()
    if not (name and row[name]):
        return None
    return max(from_label(row[name]) - (name != "from_start"), from_label(EARLIEST_START))


def _slugs(model: type[Area | Retailer | Plan], changes: list[Change]) -> dict[int | None, set[str]]:
    """By key: the row's slug, and the one that it had if it is renamed or deleted."""
    slugs: dict[int | None, set[str]] = defaultdict(set)
    for pk, slug in model.objects.values_list("pk", "slug"):
        slugs[pk].add(slug)
    for change in changes:
        if change.model is model and change.old:
            slugs[change.row_id].add(change.old["slug"])
    return slugs
