"""Puts the journey's answers through the one query form, however many are still missing."""

from dataclasses import replace
from datetime import date
from functools import cached_property

from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext as _

from billing.engine import Query
from billing.engine.catalogue import Area
from billing.engine.codes import ContractKind, DiscountKind, Supply
from billing.engine.costing import Costing
from billing.engine.leaving import Leaving
from billing.page.current.answers import DETAILED_USAGE, LATER, Answers
from billing.query import QueryForm

PLACE = ("area", "contract", "size", "customer")
CONTRACT = ("current_plan", "current_start", "current_long_term", "current_exit_fee", "reading_day")
_ASKED = frozenset((*PLACE, *CONTRACT, "paid", "kwh"))
# They let the form run before the customer has answered. No figure that rests on them is shown.
_ANY_SIZE, _ANY_KWH = "10", "100"
# The box of every bill that a refusal of them all concerns.
_PART_AT_FAULT = {"too_little_usage": "kwh", "far_from_prices": "yen"}


def bill_box(row: int, part: str) -> str:
    return f"bill_{part}_{row}"


class Checks:
    def __init__(self, answers: Answers, today: date) -> None:
        self.answers, self.today = answers, today
        self.data = answers.in_api_names()
        self.form = self._form(self.data)
        # A fault in what the journey only carries is for the results page to show, on its own box.
        while foreign := [name for name in self.data if self._is_foreign_fault(name)]:
            self.data = self._without(self.data, *foreign)
            self.form = self._form(self.data)

    @cached_property
    def problems(self) -> dict[str, str]:
        """By box. `paid` holds what concerns no single bill."""
        found = {
            name: self.form.errors[name] for name in (*PLACE, *CONTRACT, "kwh") if name in self.form.errors
        }
        found |= {name: self._draft.errors[name] for name in CONTRACT if name in self._draft.errors}
        problems = {name: " ".join(map(str, errors)) for name, errors in found.items()}
        if self.form.has_error("kwh", "required"):
            del problems["kwh"]
            problems[bill_box(0, "month")] = _("Enter one bill, or else your usual usage below.")
        if "area" in problems and not self.answers.text("area"):
            problems["area"] = _("Choose the area in which you use the power.")
        if self.answers.discount == LATER and not self.answers.discount_month:
            problems["current_long_term"] = _("Enter the month in which you added it, like 2025-04.")
        for error in self.form.errors["paid"].as_data() if "paid" in self.form.errors else []:
            problems[self._box_of(error)] = " ".join(error.messages)
        return problems

    @cached_property
    def place(self) -> Query | None:
        """The customer's area and contract as far as they are known, with no plan named."""
        form = self._form(self._without(self._filled, *CONTRACT))
        return form.query if form.is_valid() else None

    @cached_property
    def leaving(self) -> Leaving | None:
        """As soon as it can be known. A clawback that rests on a missing answer is left unknown."""
        form = self.form if self.form.is_valid() else self._draft
        if not (self.answers.plan and form.is_valid()) or not self.problems.keys().isdisjoint(CONTRACT):
            return None
        leaving = Costing(self.answers.catalogue, form.query).leaving
        if leaving is None or not self.clawback_needs(leaving):
            return leaving
        return replace(leaving, clawbacks=[0 if owed == 0 else None for owed in leaving.clawbacks])

    def clawback_needs(self, leaving: Leaving) -> list[str]:
        """The missing answers that its amount rests on."""
        kinds = {discount.kind for discount in leaving.contract.repayable}
        needs = []
        if not self._is_placed and kinds & {DiscountKind.BASIC, DiscountKind.PERCENT}:
            needs.append(_("your area and contract"))
        has_usage = self.form.is_valid() or self._has_typed_usage
        if not has_usage and kinds & {DiscountKind.PER_KWH, DiscountKind.PERCENT}:
            needs.append(_("a bill or your usage"))
        return needs

    def _box_of(self, error: ValidationError) -> str:
        rows = self.answers.filled_rows
        if error.params:
            return bill_box(rows[error.params["position"]], error.params["part"])
        part = _PART_AT_FAULT.get(error.code or "")
        return bill_box(rows[0], part) if part and len(rows) == 1 else "paid"

    def _is_foreign_fault(self, name: str) -> bool:
        if name == "kwh" and self.answers.has_detailed_usage:
            return name in self.form.errors
        # A missing half of typed prices is blamed on a name that was never sent.
        whose, errors = name.partition("_")[0], self.form.errors.keys() - _ASKED
        if name not in _ASKED and whose in ("current", "offer"):
            return any(error.startswith(whose) for error in errors)
        return name in errors or (name == "yen" and "kwh_month" in errors)

    @property
    def _is_placed(self) -> bool:
        return self.form.errors.keys().isdisjoint(("area", "contract", "size"))

    @property
    def _has_typed_usage(self) -> bool:
        names = {"kwh", *DETAILED_USAGE} - {"kwh_month", "yen"}
        return not names.isdisjoint(self.data) and "kwh" not in self.form.errors

    @cached_property
    def _draft(self) -> QueryForm:
        """The form checks a contract only once all else is right, and a customer should not wait for that."""
        return self.form if self.form.is_valid() else self._form(self._filled)

    @cached_property
    def _filled(self) -> QueryDict:
        data = self._without(self.data, "paid", "yen", *(name for name in PLACE if name in self.form.errors))
        if not self._has_typed_usage:
            data["kwh"] = _ANY_KWH
        kind = data.get("contract", "")
        if not self.form.area_found and (area := self._any_area(kind)):
            data["area"] = area.slug
            data["contract"] = kind if kind in area.contracts else self._any_kind(area)
        elif self.form.area_found and not kind:
            data["contract"] = self.form.area_found.contracts[0]
        if not self._is_placed:
            data["size"] = _ANY_SIZE
        return data

    def _any_area(self, kind: str) -> Area | None:
        seller = self.answers.plan.retailer if self.answers.plan else self.answers.retailer
        areas = list(self.answers.catalogue.areas.values())
        sold_in = [area for area in areas if not seller or area.slug in seller.areas] or areas
        return max(sold_in, key=lambda area: kind in area.contracts, default=None)

    def _any_kind(self, area: Area) -> str:
        """One that bars no discount."""
        is_power = self.answers.plan and self.answers.plan.supply == Supply.POWER
        kind = ContractKind.KW if is_power else ContractKind.KVA
        return kind if kind in area.contracts else area.contracts[0]

    def _form(self, data: QueryDict) -> QueryForm:
        form = QueryForm(data, catalogue=self.answers.catalogue, today=self.today)
        form.full_clean()
        return form

    @staticmethod
    def _without(data: QueryDict, *names: str) -> QueryDict:
        data = data.copy()
        for name in names:
            data.pop(name, None)
        return data
