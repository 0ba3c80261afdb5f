"""What staff type besides the query: the customer's details, and a search for quotes."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from billing.desk import checklist
from billing.desk.dates import read_day_near
from billing.desk.models import Outcome, Quote
from billing.desk.numbers import digits
from billing.query.search import matches
from billing.wording import labels
from plans.formatting import sentences
from plans.parsing import normalise, search_key

SUPPLY_POINT_DIGITS = 22
# Fewer digits are a number begun, perhaps only for its area. From here on, a wrong count is a slip.
_NEARLY_WHOLE = 18
NEEDED_TO_APPLY = ("name", "phone", "address", "supply_point")


def _text(mode: str = "text") -> forms.TextInput:
    # The browser must not offer one customer's details during the next call.
    return forms.TextInput({"inputmode": mode, "autocomplete": "off"})


def _wrong_length(number: str) -> str:
    return gettext("A supply point number has 22 digits. This has %s.") % len(number)


def grouped_supply_point(number: str) -> str:
    """As it is printed on a bill. A spreadsheet would round the bare 22 digits."""
    return "-".join(filter(None, [number[:2], *re.findall(r".{1,4}", number[2:])]))


class DayField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(required=False, widget=_text(), **options)
        self.widget.attrs["placeholder"] = _("e.g. 12/21")

    def clean(self, value: Any) -> date | None:
        if not (text := super().clean(value)):
            return None
        if day := read_day_near(text, timezone.localdate()):
            return day
        raise ValidationError(gettext("Enter a date like 2026-12-21 or 12/21."))


class CallForm(forms.Form):
    """Everything is optional until the outcome is an application."""

    name = forms.CharField(label=_("Customer's name"), max_length=100, required=False, widget=_text())
    phone = forms.CharField(label=_("Customer's phone"), max_length=30, required=False, widget=_text("tel"))
    address = forms.CharField(label=_("Supply address"), max_length=200, required=False, widget=_text())
    supply_point = forms.CharField(label=_("Supply point number"), required=False, widget=_text("numeric"))
    document_received = DayField(label=_("Day the document is received"))
    note = forms.CharField(
        label=_("Note on the call"), max_length=2000, required=False, widget=forms.Textarea({"rows": 2})
    )

    def __init__(self, data: Mapping[str, Any] | None = None, **options: Any) -> None:
        super().__init__(data, label_suffix="", **options)

    def clean_phone(self) -> str:
        phone = normalise(self.cleaned_data["phone"]).replace("ー", "-")
        count = len(re.sub(r"\D", "", phone))
        if phone and not (re.fullmatch(r"\+?[0-9() -]+", phone) and 10 <= count <= 15):
            raise ValidationError(gettext("Enter the phone number with its area code, like 03-1234-5678."))
        return phone

    def clean_supply_point(self) -> str:
        number = digits(self.cleaned_data["supply_point"])
        if number and not re.fullmatch(r"[0-9]+", number):
            raise ValidationError(gettext("A supply point number has digits only."))
        if len(number) >= _NEARLY_WHOLE and len(number) != SUPPLY_POINT_DIGITS:
            raise ValidationError(_wrong_length(number))
        return number

    @property
    def unfinished(self) -> str:
        number = self.cleaned_data.get("supply_point", "")
        return _wrong_length(number) if 0 < len(number) < SUPPLY_POINT_DIGITS else ""

    def allows(self, outcome: str, snapshot: Mapping[str, Any], ticked: Iterable[int]) -> bool:
        """Adds an error for whatever stands in the way of saving with this outcome."""
        self.is_valid()
        number, prefix = self.cleaned_data.get("supply_point"), snapshot["supply_point_prefix"]
        if number and prefix and not prefix.startswith(number[:2]):
            message = gettext(
                "In this quote's area, the number starts with %s. Check the number and the area."
            )
            self.add_error("supply_point", message % prefix)
        if outcome == Outcome.APPLIED:
            if self.unfinished:
                self.add_error("supply_point", self.unfinished)
            for name in NEEDED_TO_APPLY:
                if name not in self.errors and not self.cleaned_data[name]:
                    self.add_error(name, gettext("An application needs this."))
            if missing := checklist.unfinished(snapshot, ticked):
                message = gettext("An application needs the whole checklist. Not yet ticked: %s.")
                self.add_error(None, message % labels.listing(missing))
        return not self.errors

    @property
    def refusal(self) -> str:
        """One line that says all that is wrong."""
        fields = [str(self.fields[name].label) for name in self.errors if name in self.fields]
        parts = [gettext("Not saved."), *map(str, self.non_field_errors())]
        if fields:
            parts.append(gettext("Check these: %s.") % labels.listing(fields))
        return sentences(*parts)


class SearchForm(forms.Form):
    number = forms.CharField(label=_("Quote number"), required=False, widget=_text("numeric"))
    name = forms.CharField(label=_("Name or phone"), max_length=100, required=False, widget=_text())
    since = DayField(label=_("Saved on or after"))
    until = DayField(label=_("Saved on or before"))
    plan = forms.CharField(label=_("Plan"), max_length=100, required=False, widget=_text())
    outcome = forms.ChoiceField(
        label=_("Outcome"), required=False, choices=[("", _("Any")), *Outcome.choices]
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
            "number__contains": digits(data["number"]),
            "search_key__contains": search_key(data["name"]),
            "created_at__date__gte": data["since"],
            "created_at__date__lte": data["until"],
            "outcome": data["outcome"],
            "staff": data["staff"],
        }
        quotes = self.quotes.filter(**{lookup: value for lookup, value in lookups.items() if value})
        if data["name"] and not search_key(data["name"]):
            quotes = quotes.filter(name__contains=data["name"])
        if text := data["plan"]:
            names = self.quotes.order_by().values_list("plan_name", flat=True).distinct()
            quotes = quotes.filter(
                Q(plan_slug=text) | Q(plan_name__in=[n for n in names if matches(text, [n])])
            )
        return quotes
