"""The one form behind the page, the API, the command and the sales desk."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any, cast

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from billing.engine import Catalogue, PaidBill, Query, TypedPrices, usage
from billing.engine.catalogue import Area
from billing.engine.codes import ContractKind
from billing.engine.months import Month, from_label, label, latest_before, month_of
from billing.engine.query import CURRENT
from billing.query import current, paid
from billing.query.fields import FlagField, KwhField, OptionField
from billing.query.inputs import QueryFields
from billing.query.postal import Place, find_place
from billing.wording import labels
from plans.models import AMPERAGES
from plans.parsing import normalise, parse_month, parse_number

EARLIEST_START = from_label("2024-04")
MONTHS_AHEAD = 60
# The page's twelve boxes. Each overrides that month of `kwh`.
BOXES = {month: f"kwh_{month}" for month in usage.CALENDAR_MONTHS}
_SIZES = {
    ContractKind.AMPERE: (AMPERAGES, ("A", "アンペア")),
    ContractKind.KVA: (range(6, 50), ("kVA",)),
    ContractKind.KW: ((Decimal("0.5"), *range(1, 50)), ("kW",)),
}


@dataclass(frozen=True)
class Usage:
    kwh: tuple[int, ...]
    # Calendar months that were filled in rather than given.
    estimated: tuple[int, ...]
    # Where a yen amount stood for the usage: the kWh found, and the bill whose prices were used.
    found_kwh: int | None = None
    found_for: Month | None = None


class QueryForm(QueryFields):
    """Once it is valid, `query` is what `compare` takes."""

    query: Query
    usage: Usage

    def __init__(self, data: Mapping[str, Any], *, catalogue: Catalogue, today: date) -> None:
        super().__init__(data, label_suffix="")
        self.catalogue, self.today = catalogue, today
        self.default_start = month_of(today) + 1
        self.starts = range(EARLIEST_START, month_of(today) + MONTHS_AHEAD + 1)
        self.place: Place | None = None
        self.area_found: Area | None = None
        for month, name in BOXES.items():
            self.fields[name] = KwhField(label=labels.month_of_year(month))
        self._offer("area", {slug: labels.name(area) for slug, area in catalogue.areas.items()})
        self._offer("scenario", {slug: labels.name(each) for slug, each in catalogue.scenarios.items()})
        self._offer("offer_plan", {slug: plan.name for slug, plan in catalogue.plans.items()})
        self.fields["scenario"].initial = next(iter(catalogue.scenarios), None)

    def _offer(self, name: str, options: dict[str, str]) -> None:
        cast(OptionField, self.fields[name]).options = options

    @property
    def messages(self) -> dict[str, list[str]]:
        return {name: list(map(str, errors)) for name, errors in self.errors.items()}

    @property
    def usage_line(self) -> str:
        query, usage = self.query, self.usage
        kwh = _("%s kWh a year") % labels.number(sum(query.kwh))
        if len(set(query.kwh)) == 1:
            kwh = _("%s kWh a month") % labels.number(query.kwh[0])
        if usage.estimated:
            kwh = _("%(kwh)s (%(count)s months estimated)") % {"kwh": kwh, "count": len(usage.estimated)}
        return kwh

    @property
    def conditions(self) -> str:
        query = self.query
        stay = {"first": labels.month(query.start), "last": labels.month(query.start + query.months)}
        parts = [
            labels.name(self.catalogue.areas[query.area]),
            labels.contract(query),
            self.usage_line,
            str(labels.CUSTOMERS[query.customer]),
            _("starting in %(first)s, leaving in %(last)s") % stay,
        ]
        return " / ".join(parts)

    @property
    def found_line(self) -> str:
        if self.usage.found_kwh is None or self.usage.found_for is None:
            return ""
        return _("A bill of %(amount)s at the prices of %(month)s comes to about %(kwh)s kWh.") % {
            "amount": labels.yen(self.cleaned_data["yen"]),
            "month": labels.month(self.usage.found_for),
            "kwh": labels.number(self.usage.found_kwh),
        }

    def clean_postal_code(self) -> str | None:
        if text := self.cleaned_data["postal_code"]:
            self.place = find_place(self.catalogue, text)
        return self.place.postal_code if self.place else None

    def clean_start(self) -> Month:
        if not (text := self.cleaned_data["start"]):
            return self.default_start
        month = parse_month(text)
        if month is None or from_label(month) not in self.starts:
            limits = {"first": label(self.starts[0]), "last": label(self.starts[-1])}
            raise ValidationError(_("Enter a month from %(first)s to %(last)s.") % limits)
        return from_label(month)

    def clean_scenario(self) -> str:
        if not self.cleaned_data["scenario"]:
            raise ValidationError(_("No scenario is set up. An admin must add one."))
        return str(self.cleaned_data["scenario"])

    def clean_plan(self) -> tuple[str, ...]:
        given = self.cleaned_data["plan"] or []
        slugs = [normalise(slug) for slug in ([given] if isinstance(given, str) else given)]
        return tuple(slug if slug == CURRENT else self._known_plan(slug) for slug in slugs if slug)

    def clean_current_plan(self) -> str | None:
        slug = self.cleaned_data["current_plan"]
        return self._known_plan(slug) if slug else None

    def clean_current_long_term(self) -> Month | bool:
        """True for a discount that was taken with the contract, or the month in which it was added."""
        text = self.cleaned_data["current_long_term"]
        if month := text and parse_month(text):
            return from_label(month)
        try:
            return bool(FlagField().clean(text))
        except ValidationError:
            raise ValidationError(
                _("Enter 0, 1, or the month in which it was added, like 2025-04.")
            ) from None

    def clean_paid(self) -> tuple[PaidBill, ...]:
        bills: tuple[PaidBill, ...] = self.cleaned_data["paid"]
        if faults := paid.month_faults(bills, month_of(self.today), self.cleaned_data.get("current_start")):
            raise ValidationError(faults)
        return bills

    def _known_plan(self, slug: str) -> str:
        if slug not in self.catalogue.plans:
            raise ValidationError(
                _("No plan is called “%s”. Use its name in the plan page's URL.") % slug[:60]
            )
        return slug

    def clean(self) -> None:
        data = self.cleaned_data
        self.area_found = area = self._area()
        contract = self._contract(area)
        size = self._size(contract) if contract else None
        known = self._known_usage()
        typed, offer = self._typed_prices("current"), self._typed_prices("offer")
        if offer and not data.get("offer_plan"):
            self._need("offer_plan", _("Choose the plan that these prices were quoted for."))
        if self.errors or not area or not contract:
            return
        query = Query(
            area=area.slug,
            contract=contract,
            size=size,
            kwh=(),
            plans=data["plan"],
            current=typed,
            current_exit_fee=data["current_exit_fee"],
            current_plan=data["current_plan"],
            current_start=data["current_start"],
            current_long_term=self._discount_since(),
            paid=data["paid"],
            today=self.today,
            offer_plan=data["offer_plan"],
            offer=offer,
            start=data["start"],
            months=data["months"],
            customer=data["customer"],
            long_term=data["long_term"],
            add_ons=data["add_ons"],
            payment=data["payment"],
            paper=data["paper"],
            waived=data["waived"],
            scenario=data["scenario"],
            reading_day=data["reading_day"],
        )
        current.check_contract(self.catalogue, query)
        found = None if known else self._kwh_for_yen(query)
        if found is not None:
            known = {data["kwh_month"]: found}
        if known:
            self.usage = Usage(
                kwh=usage.fill_year(known, self._indices(area)),
                estimated=tuple(month for month in BOXES if month not in known),
                found_kwh=found,
                found_for=None if found is None else latest_before(query.start, data["kwh_month"]),
            )
            self.query = replace(query, kwh=self.usage.kwh)
            current.check_bills(self.catalogue, self.query)

    def _discount_since(self) -> Month | None:
        since: Month | bool = self.cleaned_data["current_long_term"]
        if since is True:
            # Without a start the check asks for one.
            return int(self.cleaned_data["current_start"] or self.cleaned_data["start"])
        return since or None

    def _need(self, name: str, message: str) -> None:
        """Asks for a field, unless it is missing only because it was wrong."""
        if name not in self.errors:
            self.add_error(name, ValidationError(message, code="required"))

    def _area(self) -> Area | None:
        slug, place = self.cleaned_data.get("area"), self.place
        if place and "area" not in self.errors and slug not in place.areas:
            names = [self._area_name(self.catalogue.areas[each]) for each in place.areas]
            figures = {"place": place.name, "areas": labels.listing(names)}
            if slug:
                message = _("%(place)s lies in %(areas)s. Change the area, or remove the postal code.")
                self.add_error("area", message % figures)
                return None
            if len(place.areas) > 1:
                message = _(
                    "%(place)s lies in two areas: %(areas)s. Choose the one on your bill as the area."
                )
                self.add_error("postal_code", message % figures)
                return None
            slug = place.areas[0]
        if not slug and "postal_code" not in self.errors:
            self._need("area", _("Choose the area, or enter a postal code."))
        return self.catalogue.areas.get(slug or "")

    def _area_name(self, area: Area) -> str:
        """With the value that a program must send."""
        return f"{labels.name(area)} ({area.slug})"

    def _contract(self, area: Area | None) -> ContractKind | None:
        if area is None or "contract" in self.errors:
            return None
        contract = ContractKind(self.cleaned_data["contract"] or area.contracts[0])
        if contract in area.contracts:
            return contract
        figures = {
            "area": labels.name(area),
            "kinds": labels.listing([str(labels.CONTRACTS[kind]) for kind in area.contracts]),
        }
        self.add_error("contract", _("%(area)s has no such contract. Choose from: %(kinds)s.") % figures)
        return None

    def _size(self, contract: ContractKind) -> Decimal | None:
        text = self.cleaned_data["size"]
        if contract == ContractKind.MINIMUM:
            # The area's default kind must not silently drop a size. A caller who gave a postal
            # code could not know the kind, and is spared.
            if text and not self.cleaned_data["contract"] and not self.place:
                message = _("This area's household contract has no size. Leave it out, or name the contract.")
                self.add_error("size", message)
            return None
        sizes, units = _SIZES[contract]
        size = parse_number(text, units) if text else None
        if size is not None and size in sizes:
            return Decimal(int(size)) if size >= 1 else size.normalize()
        message = {
            ContractKind.AMPERE: _("Choose 10, 15, 20, 30, 40, 50 or 60 A."),
            ContractKind.KVA: _("Enter the contract's capacity: a whole number from 6 to 49 kVA."),
            ContractKind.KW: _("Enter the contract's power: 0.5, or a whole number from 1 to 49 kW."),
        }[contract]
        self.add_error("size", ValidationError(message, code="invalid" if text else "required"))
        return None

    def _known_usage(self) -> dict[int, int]:
        data = self.cleaned_data
        values, month = data.get("kwh") or [], data.get("kwh_month")
        if len(values) == 1:
            values = [values[0] if month in (None, each) else None for each in BOXES]
        known = {each: kwh for each, kwh in zip(BOXES, values, strict=False) if kwh is not None}
        known |= {each: data[name] for each, name in BOXES.items() if data.get(name) is not None}
        if known or any(name in self.errors for name in ("kwh", "yen", "paid", *BOXES.values())):
            return known
        if data["yen"] is None and data["paid"]:
            return paid.known_months(data["paid"])
        if data["yen"] is None:
            self._need("kwh", _("Enter your usage in kWh, or the amount of one bill."))
        elif not month:
            self._need("kwh_month", _("Choose the month of that bill."))
        return {}

    def _indices(self, area: Area) -> Mapping[int, Decimal]:
        if self.cleaned_data["fill"] == "flat" or len(area.seasons) < len(BOXES):
            return usage.FLAT
        return {month: index.value for month, index in area.seasons.items()}

    def _kwh_for_yen(self, query: Query) -> int | None:
        data = self.cleaned_data
        try:
            kwh = usage.kwh_for_bill(self.catalogue, query, data["yen"], data["kwh_month"])
        except usage.NoBaselinePrices:
            self.add_error("yen", _("We have no prices for that bill, so please enter the usage in kWh."))
            return None
        if kwh is None:
            self.add_error("yen", _("That is more than the largest usage costs. Check the amount."))
        return kwh

    def _typed_prices(self, whose: str) -> TypedPrices | None:
        names = [f"{whose}_{part}" for part in ("basic", "energy", "adjustment")]
        basic, tiers, adjustment = values = [self.cleaned_data.get(name) for name in names]
        if basic is not None and tiers is not None:
            return TypedPrices(basic, tiers, adjustment)
        is_quoted = whose == "offer" and self.cleaned_data.get("offer_plan")
        if is_quoted or any(value is not None for value in values):
            if basic is None:
                self._need(names[0], _("Enter the basic charge too (0 if there is none)."))
            if tiers is None:
                self._need(names[1], _("Enter the energy price too."))
        return None
