"""Searches quotes, and finds the calls that are due."""

from collections.abc import Mapping
from enum import StrEnum, auto
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from billing.desk.forms import DayField, TextField
from billing.desk.models import Outcome, Quote
from billing.desk.numbers import digits
from billing.query.search import matches
from plans.parsing import search_key


class Exported(StrEnum):
    NO = auto()
    YES = auto()


def due(quotes: QuerySet[Quote]) -> QuerySet[Quote]:
    """One line a call: its latest quote, under its first contract."""
    calls = quotes.filter(ring_back_on__lte=timezone.localdate(), lead=None, later=None)
    return calls.defer("snapshot").order_by("ring_back_on", "pk")


class SearchForm(forms.Form):
    number = TextField(_("Quote number"), mode="numeric")
    name = TextField(_("Name or phone"), 100)
    since = DayField(_("Saved on or after"))
    until = DayField(_("Saved on or before"))
    plan = TextField(_("Plan"), 100)
    outcome = forms.ChoiceField(
        label=_("Outcome"), required=False, choices=[("", _("Any")), *Outcome.choices]
    )
    exported = forms.ChoiceField(
        label=_("Hand-over"),
        required=False,
        choices=[
            ("", _("Any")),
            (Exported.NO, _("Not exported, or changed since")),
            (Exported.YES, _("Exported")),
        ],
    )
    staff = forms.TypedChoiceField(label=_("Staff member"), required=False, coerce=int, empty_value=None)

    def __init__(self, data: Mapping[str, Any], quotes: QuerySet[Quote]) -> None:
        super().__init__(data, label_suffix="")
        self.quotes = quotes
        staff = (
            quotes.exclude(staff=None).order_by("staff_name").values_list("staff", "staff_name").distinct()
        )
        self.fields["staff"].choices = [("", _("Any")), *dict(staff).items()]  # type: ignore[attr-defined]

    def found(self) -> QuerySet[Quote]:
        if not self.is_valid():
            return self.quotes.none()
        data = self.cleaned_data
        lookups = {
            "search_key__contains": search_key(data["name"]),
            "created_at__date__gte": data["since"],
            "created_at__date__lte": data["until"],
            "outcome": data["outcome"],
            "staff": data["staff"],
        }
        quotes = self.quotes.filter(**{lookup: value for lookup, value in lookups.items() if value})
        if number := digits(data["number"]):
            quotes = quotes.filter(Q(number__contains=number) | Q(lead__number__contains=number))
        if data["name"] and not search_key(data["name"]):
            quotes = quotes.filter(name__contains=data["name"])
        if data["exported"]:
            handed_over = Q(exported_at__isnull=False, changed_since_export=False)
            quotes = quotes.filter(handed_over if data["exported"] == Exported.YES else ~handed_over)
        if text := data["plan"]:
            names = self.quotes.order_by().values_list("plan_name", flat=True).distinct()
            quotes = quotes.filter(
                Q(plan_slug=text) | Q(plan_name__in=[n for n in names if matches(text, [n])])
            )
        return quotes
