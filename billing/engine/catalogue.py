"""All that the engine knows. Its parts compare by identity, which makes them cheap keys for shared work."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from billing.engine.clauses import Clause
from billing.engine.codes import Audience, CapacityMethod, MarketMethod, Supply
from billing.engine.figures import Dated, Figure, Source
from billing.engine.months import Month
from billing.engine.scenario import Scenario, Series
from billing.engine.terms import AddOn, CancellationRule, Deferral, Discount, Note, UpfrontFee

ALL_AREAS = ""


@dataclass(frozen=True)
class Tier:
    up_to: int | None
    price: Decimal


@dataclass(frozen=True, eq=False)
class RateTable:
    source: Source
    tiers: tuple[Tier, ...]
    label: str = ""
    # None where the basic charge does not go by amperage.
    by_amperage: Mapping[int, Decimal] | None = None
    per_unit: Decimal = Decimal(0)
    # On a minimum-charge contract, the minimum charge.
    per_contract: Decimal = Decimal(0)
    block: int = 0
    summer: Decimal | None = None
    minimum_monthly: Decimal | None = None


@dataclass(frozen=True, eq=False)
class FuelPrices:
    source: Source
    crude: int
    lng: int
    coal: int


@dataclass(frozen=True, eq=False)
class FuelFormula:
    source: Source
    crude_weight: Decimal
    lng_weight: Decimal
    coal_weight: Decimal
    base_price: int
    cap_price: int | None
    base_unit: Decimal
    block_unit: Decimal | None
    # Any other part, such as the remote islands', only adds to the main one.
    is_main: bool = True


@dataclass(frozen=True, eq=False)
class Retailer:
    slug: str
    name: str = ""
    short_name: str = ""
    areas: frozenset[str] = frozenset()
    # Blank is unknown.
    fuel_scheme: str = ""
    has_fuel_coefficient: bool = False
    market_method: MarketMethod = MarketMethod.NONE
    market_exempt_areas: frozenset[str] = frozenset()
    capacity_method: CapacityMethod = CapacityMethod.NONE
    # By name and area.
    parameters: Mapping[tuple[str, str], Dated[Figure]] = field(default_factory=dict)
    brands: tuple[str, ...] = ()
    # In kana, by brand.
    brand_readings: Mapping[str, str] = field(default_factory=dict)
    other_names: str = ""
    # Decides who is told to ring the operator, and never a rank or a verdict.
    sold_by_operator: bool = False
    registration_number: str = ""
    address: str = ""
    phone: str = ""
    hours: str = ""
    email: str = ""
    terms_url: str = ""
    notice_days: int | None = None
    notice_months: int | None = None
    renewal_notice_days: int | None = None
    termination_notice_months: int | None = None
    late_interest_percent: Decimal | None = None
    # The document behind its notice periods and methods, which no bill cites.
    source: Source | None = None
    note: Note = field(default_factory=Note)
    # Those of all its plans, in the order of their topics.
    clauses: tuple[Clause, ...] = ()

    def parameter(self, name: str, area: str, months: range) -> list[Figure | None]:
        """Months and usage: the row in force in each month. One for the area beats one for all areas."""
        local, general = (self.series(name, where).over(months) for where in (area, ALL_AREAS))
        return [own or shared for own, shared in zip(local, general, strict=True)]

    def series(self, name: str, area: str) -> Dated[Figure]:
        return self.parameters.get((name, area)) or Dated()

    def is_market_linked(self, area: str) -> bool:
        return self.market_method != MarketMethod.NONE and area not in self.market_exempt_areas


@dataclass(frozen=True, eq=False)
class Plan:
    slug: str
    name: str
    retailer: Retailer
    supply: Supply = Supply.BOTH
    audience: Audience = Audience.ANYONE
    on_sale: bool = True
    other_names: str = ""
    note: Note = field(default_factory=Note)
    # Blank takes the retailer's.
    fuel_scheme: str = ""
    # What the customer must also have, such as a gas contract.
    condition: Note = field(default_factory=Note)
    # Whether other prices may stand in where it has no table.
    stand_in: bool = True
    # By area and contract kind.
    rates: Mapping[tuple[str, str], Dated[RateTable]] = field(default_factory=dict)
    upfront_fees: Dated[UpfrontFee] = field(default_factory=Dated)
    cancellation_rules: Dated[CancellationRule] = field(default_factory=Dated)
    discounts: tuple[Dated[Discount], ...] = ()
    deferrals: Dated[Deferral] = field(default_factory=Dated)
    add_ons: tuple[Dated[AddOn], ...] = ()

    @property
    def scheme(self) -> str:
        """Fuel: its own scheme, or else its retailer's."""
        return self.fuel_scheme or self.retailer.fuel_scheme

    @property
    def has_condition(self) -> bool:
        return any(self.condition)


@dataclass(frozen=True, eq=False)
class Area:
    slug: str
    name: str
    name_en: str
    # The household kind comes first.
    contracts: tuple[str, ...]
    baseline: str | None = None
    supply_point_prefix: str = ""
    jepx: Series[Figure] = field(default_factory=Series)
    # By bill month, 1–12.
    seasons: Mapping[int, Figure] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Catalogue:
    areas: Mapping[str, Area]
    # In display order: by retailer, then by plan.
    plans: Mapping[str, Plan]
    # The default comes first.
    scenarios: Mapping[str, Scenario]
    fuel_prices: Series[FuelPrices]
    # By scheme and area: the versions of each part.
    fuel_formulas: Mapping[tuple[str, str], tuple[Dated[FuelFormula], ...]]
    levy: Dated[Figure]
    subsidy: Mapping[Month, Figure]
    # 1 + the tax rate.
    tax: Dated[Figure]
    # Areas by prefecture and municipality; a blank municipality is the rest of the prefecture.
    places: Mapping[tuple[str, str], tuple[str, ...]] = field(default_factory=dict)
    # kWh a month by the number of people.
    typical_usage: Mapping[int, Figure] = field(default_factory=dict)
    # In yen: no move that saves less is advised.
    least_monthly_saving: int = 0

    def regulated_plan(self, area: str) -> Plan | None:
        return self.plans.get(self.areas[area].baseline or "")
