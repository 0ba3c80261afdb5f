"""The query form as a page shows it: it follows a person's edits, and adds what only the page needs."""

from datetime import date
from functools import cached_property
from typing import cast
from urllib.parse import urlencode

from django.http import QueryDict
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from billing.catalogue import current_catalogue
from billing.engine import Catalogue
from billing.engine.catalogue import Area
from billing.engine.codes import ContractKind
from billing.engine.months import label
from billing.query import QueryForm, tier_boxes
from billing.query.fields import FlagField, OptionField, TypedField, split_usage
from billing.query.form import BOXES
from billing.query.tier_boxes import TierRow
from billing.wording import labels
from plans.models import AMPERAGES
from plans.parsing import normalise

USUAL_AMPERAGE = "30"
_OPTIONS = ("add_ons", "payment", "paper", "waived", "reading_day", "scenario")
USAGE_NAMES = ("kwh", "kwh_month", "yen", "scaled", "people", *BOXES.values())
_PRICES = ("basic", "energy", "adjustment")
_TIERED = ("current_energy", "offer_energy")
# Asked for by the journey “Compare with your current contract”, and only carried here.
CONTRACT_NAMES = ("current_plan", "current_start", "current_long_term", "paid")
# Parameters of the page that are no field.
_VIEW_NAMES = ("pick", "scaled", "people", "sort", "rest")
# The fields behind each fold of the form.
_FOLDS = {
    "year": (*BOXES.values(), "fill"),
    "yen": ("yen",),
    "options": _OPTIONS,
    "current": tuple(f"current_{part}" for part in (*_PRICES, "exit_fee")),
    "filters": ("retailer", "no_fee", "no_market"),
    "offer": tuple(f"offer_{part}" for part in ("plan", *_PRICES)),
}


class PageForm(QueryForm):
    q = TypedField(label=gettext_lazy("Plan or brand name"), input_mode="search")
    retailer = OptionField(label=gettext_lazy("Retailer"))
    no_fee = FlagField(label=gettext_lazy("No cancellation fee"))
    no_market = FlagField(label=gettext_lazy("No market link"))

    def __init__(self, data: QueryDict, *, catalogue: Catalogue, today: date) -> None:
        self.given = data.copy()
        _spread_usage(self.given)
        self._tier_rows: dict[str, list[TierRow]] = {}
        self._tier_faults: dict[str, str] = {}
        for name in _TIERED:
            self._read_tier_boxes(name)
        super().__init__(self.given, catalogue=catalogue, today=today)
        retailers = {plan.retailer.slug: plan.retailer.short_name for plan in catalogue.plans.values()}
        self._offer("retailer", retailers)
        self.fields["kwh_month"].label = _("Which month is it?")
        # What the form was drawn for. Only the page's own form sends it, so a typed URL is never "mended".
        self._drawn_for = self.given.pop("was", [""])[-1].split("|")
        # A link may bring a plan or a contract, but nobody has been asked for anything yet.
        self.is_fresh = self.given.keys().isdisjoint(
            ("kwh", "yen", "postal_code", *BOXES.values(), *CONTRACT_NAMES)
        )
        self._is_edit = len(self._drawn_for) == 3

    def _read_tier_boxes(self, name: str) -> None:
        if rows := tier_boxes.take_boxes(self.given, name):
            self._tier_rows[name] = rows
            if fault := tier_boxes.fault(rows):
                self._tier_faults[name] = fault
            self.given[name] = "" if fault else tier_boxes.join(rows)

    def tier_rows(self, name: str) -> list[TierRow]:
        return self._tier_rows.get(name) or tier_boxes.split(self.given.get(name, ""))

    @property
    def came_from_boxes(self) -> bool:
        """Whether the address spells out a form's boxes, and so has a shorter form."""
        return bool(self._tier_rows)

    def clean(self) -> None:
        for name, fault in self._tier_faults.items():
            self.add_error(name, fault)
        super().clean()

    def _area(self) -> Area | None:
        """Of a postal code and an area, the one that the person has just changed wins."""
        if self._is_edit and self.place:
            postal_code, area, _contract = self._drawn_for
            chosen = self.cleaned_data.get("area")
            if postal_code != self.place.postal_code and chosen == area:
                self._set("area", None)
            elif chosen and chosen not in self.place.areas:
                self._set("postal_code", None)
                self.place = None
        return super()._area()

    def _area_name(self, area: Area) -> str:
        return labels.name(area)

    def _contract(self, area: Area | None) -> ContractKind | None:
        """A new area takes its own kind of contract, and a new kind does not inherit the old size."""
        if self._is_edit and area and "contract" not in self.errors:
            if self.cleaned_data["contract"] not in area.contracts:
                self._set("contract", area.contracts[0])
            contract = self.cleaned_data["contract"]
            if contract != self._drawn_for[2]:
                self._set("size", USUAL_AMPERAGE if contract == ContractKind.AMPERE else None)
        return super()._contract(area)

    def clean_offer_plan(self) -> str | None:
        """Choosing the plan comes before typing its prices, and is no error."""
        is_priced = any(self.given.get(f"offer_{part}", "").strip() for part in _PRICES)
        return self.cleaned_data["offer_plan"] if is_priced or "offer_energy" in self._tier_faults else None

    def _set(self, name: str, value: str | None) -> None:
        self.cleaned_data[name] = value
        self.given[name] = value or ""

    def problem(self, name: str) -> str:
        """A field that is merely not filled in yet is asked for by the answer, not marked as wrong."""
        errors = self.errors[name].as_data() if name in self.errors else []
        is_pending = (self.is_fresh or self._is_edit) and name in ("area", "size", "kwh")
        shown = [error for error in errors if not (is_pending and error.code == "required")]
        return " ".join(message for error in shown for message in error.messages)

    @cached_property
    def unused(self) -> dict[str, str]:
        """Says so where one way of giving the usage overrides another."""
        data, notes = self.cleaned_data, {}
        months = [data.get(box) is not None for box in BOXES.values()]
        if data.get("kwh") and (months[month - 1] if (month := data.get("kwh_month")) else all(months)):
            notes["kwh"] = _("This is not used: the figures under “Usage month by month” come first.")
        if data.get("yen") is not None and (data.get("kwh") or any(months)):
            notes["yen"] = _("This is not used while a usage in kWh is given. Clear the kWh to use it.")
        return notes

    @property
    def is_only_unfinished(self) -> bool:
        return not any(map(self.problem, self.errors))

    @property
    def problems(self) -> list[tuple[str, str, str]]:
        return [
            (name, str(self.fields[name].label), " ".join(texts)) for name, texts in self.messages.items()
        ]

    def shown(self, name: str) -> str:
        """What a control holds: the text as typed, or for a list the choice that it was read as."""
        value = self.cleaned_data.get(name)
        if name == "area" and self.area_found:
            return self.area_found.slug
        if name == "contract":
            return self.contract_kind
        if name == "start" and value:
            return label(value)
        if name == "size" and self.contract_kind == ContractKind.AMPERE:
            size = normalise(self.given.get(name, "")).rstrip("Aa ")
            return size or (USUAL_AMPERAGE if self.is_fresh or not self.area_found else "")
        if value and (name == "kwh_month" or isinstance(self.fields[name], OptionField)):
            return str(value)
        return self.given.get(name) or str(self.fields[name].initial or "")

    def choices(self, name: str) -> dict[str, str] | None:
        """None for a field that is typed."""
        field = self.fields[name]
        match name:
            case "contract":
                kinds = self.area_found.contracts if self.area_found else labels.CONTRACTS
                return {kind: str(labels.CONTRACTS[kind]) for kind in kinds}
            case "size" if self.contract_kind == ContractKind.AMPERE:
                return {str(amperes): f"{amperes}A" for amperes in AMPERAGES}
            case "start":
                return {label(month): labels.month(month) for month in self.starts}
            case "kwh_month":
                months = {
                    str(month): _("Bill of %s") % self.fields[box].label for month, box in BOXES.items()
                }
                return {"": _("Every month")} | months
            case "offer_plan":
                plans = self.catalogue.plans.items()
                return {"": _("Choose")} | {slug: labels.with_retailer(plan) for slug, plan in plans}
            case "area" | "retailer":
                return {"": _("Choose") if name == "area" else _("All")} | cast(OptionField, field).options
        return field.options if isinstance(field, OptionField) else None

    @cached_property
    def contract_kind(self) -> ContractKind:
        kinds = self.area_found.contracts if self.area_found else tuple(labels.CONTRACTS)
        chosen = self.cleaned_data.get("contract")
        return ContractKind(str(chosen) if chosen in kinds else kinds[0])

    @property
    def size_label(self) -> str:
        names = {
            ContractKind.AMPERE: _("Contract amperage"),
            ContractKind.KVA: _("Capacity (kVA)"),
            ContractKind.KW: _("Contract power (kW)"),
        }
        return names.get(self.contract_kind, "")

    @property
    def was(self) -> str:
        postal_code = self.place.postal_code if self.place else ""
        return f"{postal_code}|{self.shown('area')}|{self.contract_kind}"

    @cached_property
    def open_folds(self) -> dict[str, bool]:
        changed = {*self.errors, *self.canonical}
        folds = {fold: not changed.isdisjoint(names) for fold, names in _FOLDS.items()}
        folds["year"] |= self._has_boxes or "kwh_month" in changed
        folds["current"] |= self.is_asked_open
        is_particular = not changed.isdisjoint(("customer", "long_term")) or "start" in self.errors
        return folds | {"more": self.is_valid() or is_particular or any(folds.values())}

    @property
    def is_asked_open(self) -> bool:
        """A link leads to the boxes for the customer's own prices."""
        return "edit" in self.given

    @property
    def _has_boxes(self) -> bool:
        return any(self.given.get(box, "").strip() for box in BOXES.values())

    @property
    def carried(self) -> list[tuple[str, str]]:
        """Parameters that have no control, yet must outlast an edit."""
        names = ("plan", "scaled", "people", *CONTRACT_NAMES)
        return [(name, value) for name in names for value in self.given.getlist(name)]

    @property
    def kept_picks(self) -> list[str]:
        return self.canonical.getlist("pick")

    @cached_property
    def canonical(self) -> QueryDict:
        """The whole view in the API's names, without defaults. The start is kept, as its default moves."""
        self.is_valid()
        query = QueryDict(mutable=True)
        for name in (*self.fields, *_VIEW_NAMES):
            default = str(self.fields[name].initial or "") if name in self.fields else ""
            values = [value.strip() for value in self.given.getlist(name)]
            if values := [value for value in values if value not in ("", default)]:
                query.setlist(name, values if name == "paid" else list(dict.fromkeys(values)))
        for name in self._tier_faults:
            for tier, row in enumerate(self._tier_rows[name], 1):
                query.update(dict(zip(tier_boxes.box_names(name, tier), row, strict=True)))
        if self.is_valid():
            query["start"] = label(self.query.start)
            if self._has_boxes and "kwh" not in query:
                months = (self.cleaned_data[box] for box in BOXES.values())
                query["kwh"] = ",".join("" if kwh is None else str(kwh) for kwh in months)
                for box in BOXES.values():
                    query.pop(box, None)
        return query

    @cached_property
    def query_string(self) -> str:
        return self.with_()

    @cached_property
    def _encoded(self) -> dict[str, str]:
        return {name: _encode(name, values) for name, values in self.canonical.lists()}

    def with_(self, **changes: str | list[str] | None) -> str:
        """The query string with some parameters changed, or dropped for None."""
        changed = {name: "" if value is None else _encode(name, value) for name, value in changes.items()}
        return "&".join(filter(None, (self._encoded | changed).values()))

    def with_usage(self, **usage: str | None) -> str:
        """The query string with its usage replaced, as if that had been typed into the form."""
        return self.with_(**dict.fromkeys(USAGE_NAMES) | usage)


def page_form(data: QueryDict) -> PageForm:
    form = PageForm(data, catalogue=current_catalogue(), today=timezone.localdate())
    form.full_clean()
    return form


def simulator_url(query_string: str) -> str:
    return f"{reverse('simulator')}?{query_string}"


def _encode(name: str, value: str | list[str]) -> str:
    return urlencode({name: value}, doseq=True, safe=",:")


def _spread_usage(data: QueryDict) -> None:
    """Twelve figures go into the twelve boxes, unless those hold something else."""
    cells = split_usage(data.get("kwh", ""))
    if len(cells) == len(BOXES) and "was" not in data and not any(map(data.get, BOXES.values())):
        data["kwh"] = ""
        for box, cell in zip(BOXES.values(), cells, strict=True):
            data[box] = cell
