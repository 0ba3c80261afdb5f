"""Turns `plans` rows into the engine's catalogue, and keeps it until the revision changes."""

import threading
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import fields
from decimal import Decimal
from functools import cache
from typing import Any, TypeVar

from billing.engine import catalogue as engine
from billing.engine import terms
from billing.engine.clauses import Clause, Topic, When
from billing.engine.codes import ContractKind
from billing.engine.figures import Dated, Figure, Source
from billing.engine.months import Month, from_label
from billing.engine.scenario import Scenario, Series
from plans import models, revision

Row = TypeVar("Row")
Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")

_building = threading.Lock()
_built: tuple[int, engine.Catalogue] | None = None


def current_catalogue() -> engine.Catalogue:
    """One query while nothing has changed."""
    global _built
    number = revision.current()
    if (built := _built) and built[0] == number:
        return built[1]
    with _building:
        number = revision.current()  # Another thread may have built a newer one during the wait.
        while not (_built and _built[0] == number):
            catalogue, before, number = _try_to_build(), number, revision.current()
            # A write that landed between the queries would leave old and new rates mixed.
            if number == before:
                _built = (number, catalogue or build_catalogue())
        return _built[1]


def _try_to_build() -> engine.Catalogue | None:
    try:
        return build_catalogue()
    except KeyError:  # A row arrived after the rows that it points to were read.
        return None


def build_catalogue() -> engine.Catalogue:
    areas = {area.pk: area.slug for area in models.Area.objects.all()}
    formulas = _grouped(models.FuelFormula.objects.all(), lambda row: (row.scheme, areas[row.area_id]))
    places = _grouped(models.Place.objects.all(), lambda row: (row.prefecture, row.municipality))
    settings = dict(models.Setting.objects.values_list("name", "value"))
    return engine.Catalogue(
        areas=_areas(),
        plans=_plans(areas),
        scenarios={
            row.slug: Scenario(
                row.slug, row.method, _month(row.replay_from) or None, name=row.name, name_en=row.name_en
            )
            for row in models.Scenario.objects.all()
        },
        fuel_prices=Series(
            {
                _month(row.bill_month): engine.FuelPrices(
                    _source("fuel_prices", row), **_same(row, "crude", "lng", "coal")
                )
                for row in models.FuelPrice.objects.all()
            }
        ),
        fuel_formulas={key: _fuel_parts(rows) for key, rows in formulas.items()},
        levy=Dated.of(
            {
                _month(row.from_bill): _figure("levy", row, row.levy_per_kwh)
                for row in models.Levy.objects.all()
            }
        ),
        subsidy={
            _month(row.bill_month): _figure("subsidy", row, row.subsidy_per_kwh)
            for row in models.Subsidy.objects.all()
        },
        tax=Dated.of(
            {
                _month(row.from_bill): _figure("tax", row, 1 + row.percent / 100)
                for row in models.TaxRate.objects.all()
            }
        ),
        places={key: tuple(areas[row.area_id] for row in rows) for key, rows in places.items()},
        least_monthly_saving=settings.get(models.Setting.Name.LEAST_MONTHLY_SAVING, 0),
        typical_usage={
            row.people: _figure("typical_usage", row, Decimal(row.kwh))
            for row in models.TypicalUsage.objects.all()
        },
    )


def _areas() -> dict[str, engine.Area]:
    jepx = _grouped(models.JepxPrice.objects.order_by(), lambda row: row.area_id)
    seasons = _grouped(models.SeasonIndex.objects.order_by(), lambda row: row.area_id)
    baselines = dict(models.Plan.objects.exclude(baseline_for=None).values_list("baseline_for", "slug"))
    return {
        area.slug: engine.Area(
            **_same(area, "slug", "name", "name_en", "supply_point_prefix"),
            contracts=tuple(area.contracts),
            baseline=baselines.get(area.pk),
            jepx=Series({_month(row.month): _figure("jepx", row, row.yen_per_kwh) for row in jepx[area.pk]}),
            seasons={row.month: _figure("seasons", row, row.index) for row in seasons[area.pk]},
        )
        for area in models.Area.objects.all()
    }


def _retailers(areas: dict[int, str]) -> dict[int, engine.Retailer]:
    retailers: dict[int, engine.Retailer] = {}
    for row in models.Retailer.objects.prefetch_related(
        "areas", "market_exempt_areas", "brands", "parameters", "clauses__plans"
    ):
        parameters = _grouped(
            row.parameters.all(), lambda each: (each.name, areas[each.area_id] if each.area_id else "")
        )
        retailers[row.pk] = engine.Retailer(
            **_same(row, "slug", "name", "short_name", "other_names", "sold_by_operator"),
            **_same(row, "registration_number", "address", "phone", "hours", "email", "terms_url"),
            **_same(row, "fuel_scheme", "has_fuel_coefficient", "market_method", "capacity_method"),
            **_same(row, "notice_days", "notice_months", "renewal_notice_days", "termination_notice_months"),
            source=Source("retailer", row.source, row.as_of) if row.source else None,
            late_interest_percent=row.late_interest_percent,
            areas=frozenset(area.slug for area in row.areas.all()),
            market_exempt_areas=frozenset(area.slug for area in row.market_exempt_areas.all()),
            brands=tuple(brand.name for brand in row.brands.all()),
            brand_readings={brand.name: brand.reading for brand in row.brands.all() if brand.reading},
            parameters={
                key: Dated.of({_month(each.from_bill): _figure(each.name, each, each.value) for each in rows})
                for key, rows in parameters.items()
            },
            note=terms.Note(row.note, row.note_en),
            clauses=tuple(
                sorted(map(_clause, row.clauses.all()), key=lambda each: list(Topic).index(each.topic))
            ),
        )
    return retailers


def _clause(row: models.Clause) -> Clause:
    return Clause(
        topic=Topic(row.topic),
        text=terms.Note(row.text, row.text_en),
        source=_source("clause", row),
        when=When(row.applies),
        plans=frozenset(plan.slug for plan in row.plans.all()),
        **_same(row, "item", "spoken"),
    )


def _plans(areas: dict[int, str]) -> dict[str, engine.Plan]:
    retailers = _retailers(areas)
    tables = _grouped(models.RateTable.objects.order_by(), lambda row: row.plan_id)

    # Equal terms become one object, which lets the engine price the plans that share them once.
    @cache
    def shared(kind: Any, source: Source, note: terms.Note, /, **values: Hashable) -> Any:
        return kind(source, note, **values)

    def versions(rows: Iterable[Any], kind: Callable[..., Value], figure: str) -> Dated[Value]:
        return Dated.of(
            {
                _month(row.from_start): shared(
                    kind, _source(figure, row), terms.Note(row.note, row.note_en), **_term_values(row, kind)
                )
                for row in rows
            }
        )

    def by_name(rows: Iterable[Any], kind: Callable[..., Value], figure: str) -> tuple[Dated[Value], ...]:
        return tuple(versions(same, kind, figure) for same in _grouped(rows, lambda row: row.name).values())

    plans = models.Plan.objects.order_by("retailer__order", "retailer_id", "order", "pk").prefetch_related(
        "upfront_fees", "cancellation_rules", "discounts", "deferrals", "add_ons"
    )
    return {
        plan.slug: engine.Plan(
            **_same(plan, "slug", "name", "supply", "audience", "on_sale", "other_names"),
            **_same(plan, "fuel_scheme", "stand_in"),
            condition=terms.Note(plan.condition, plan.condition_en),
            retailer=retailers[plan.retailer_id],
            note=terms.Note(plan.note, plan.note_en),
            rates={
                key: Dated.of({_month(row.from_bill): _rate_table(row) for row in rows})
                for key, rows in _grouped(
                    tables[plan.pk], lambda row: (areas[row.area_id], row.contract)
                ).items()
            },
            upfront_fees=versions(plan.upfront_fees.all(), terms.UpfrontFee, "upfront"),
            cancellation_rules=versions(
                plan.cancellation_rules.all(), terms.CancellationRule, "cancellation"
            ),
            discounts=by_name(plan.discounts.all(), terms.Discount, "discount"),
            deferrals=versions(plan.deferrals.all(), terms.Deferral, "deferral"),
            add_ons=by_name(plan.add_ons.all(), terms.AddOn, "add_on"),
        )
        for plan in plans
    }


def _term_values(row: models.Sourced, kind: Any) -> dict[str, Any]:
    """A term's dataclass and its model call their own fields by the same names."""
    values = _same(row, *(field.name for field in fields(kind) if field.name not in ("source", "note")))
    if isinstance(row, models.Discount):
        values["customers"] = frozenset(row.customer_kinds)
    return values


def _rate_table(row: models.RateTable) -> engine.RateTable:
    return engine.RateTable(
        source=_source("rates", row),
        tiers=tuple(engine.Tier(*tier) for tier in row.tiers),
        label=row.label,
        by_amperage=row.basic_by_amperage if row.contract == ContractKind.AMPERE else None,
        per_unit=row.basic_per_unit or Decimal(0),
        per_contract=row.minimum_charge or row.basic_per_contract or Decimal(0),
        block=row.minimum_kwh or 0,
        summer=row.summer,
        minimum_monthly=row.minimum_monthly,
    )


def _fuel_parts(rows: list[models.FuelFormula]) -> tuple[Dated[engine.FuelFormula], ...]:
    parts = _grouped(rows, lambda row: row.part).values()
    return tuple(Dated.of({_month(row.from_bill): _fuel_formula(row) for row in part}) for part in parts)


def _fuel_formula(row: models.FuelFormula) -> engine.FuelFormula:
    return engine.FuelFormula(
        _source("fuel_formula", row),
        is_main=row.part == models.FuelFormula.Part.MAIN,
        **_same(row, "crude_weight", "lng_weight", "coal_weight"),
        **_same(row, "base_price", "cap_price", "base_unit", "block_unit"),
    )


def _same(row: object, *names: str) -> dict[str, Any]:
    """The fields that a model and its dataclass call by the same name."""
    return {name: getattr(row, name) for name in names}


def _source(figure: str, row: models.Sourced) -> Source:
    return Source(figure, row.source, row.as_of, row.status, getattr(row, "assumed", False))


def _figure(figure: str, row: models.Sourced, value: Decimal) -> Figure:
    return Figure(value, _source(figure, row))


def _month(text: str) -> Month:
    """Blank means since ever."""
    return from_label(text) if text else 0


def _grouped(rows: Iterable[Row], key: Callable[[Row], Key]) -> defaultdict[Key, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return groups
