"""What staff type about the customer, besides the query."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import EmailValidator
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from billing.desk.dates import read_day_near
from billing.desk.numbers import digits
from billing.wording import labels
from plans.formatting import sentences
from plans.parsing import normalise

SUPPLY_POINT_DIGITS = 22
# Fewer digits are a number begun, perhaps only for its area. From here on, a wrong count is a slip.
_NEARLY_WHOLE = 18
MOST_CONTRACTS = 4
# Each contract has its own.
METER_FIELDS = ("supply_point", "customer_number")


def meter_name(name: str, position: int) -> str:
    return f"{name}_{position + 1}" if position else name


def wrong_length(number: str) -> str:
    if len(number) in (0, SUPPLY_POINT_DIGITS):
        return ""
    return gettext("A supply point number has 22 digits. This has %s.") % len(number)


def grouped_supply_point(number: str) -> str:
    """As it is printed on a bill. A spreadsheet would round the bare 22 digits."""
    return "-".join(filter(None, [number[:2], *re.findall(r".{1,4}", number[2:])]))


class TextField(forms.CharField):
    def __init__(self, label: Any, max_length: int | None = None, mode: str = "text") -> None:
        # The browser must not offer one customer's details during the next call.
        widget = forms.TextInput({"inputmode": mode, "autocomplete": "off"})
        super().__init__(label=label, max_length=max_length, required=False, widget=widget)


class DayField(TextField):
    def __init__(self, label: Any, example: Any = None) -> None:
        super().__init__(label)
        self.widget.attrs["placeholder"] = example or _("e.g. 12/21")

    def clean(self, value: Any) -> date | None:
        if not (text := super().clean(value)):
            return None
        if day := read_day_near(text, timezone.localdate()):
            return day
        raise ValidationError(gettext("Enter a date like 2026-12-21 or 12/21."))


class SupplyPointField(TextField):
    def __init__(self) -> None:
        super().__init__(_("Supply point number"), mode="numeric")

    def clean(self, value: Any) -> str:
        number = digits(super().clean(value))
        if number and not re.fullmatch(r"[0-9]+", number):
            raise ValidationError(gettext("A supply point number has digits only."))
        if len(number) >= _NEARLY_WHOLE and wrong_length(number):
            raise ValidationError(wrong_length(number))
        return number


class CustomerNumberField(TextField):
    def __init__(self) -> None:
        super().__init__(_("Customer number"), 40)

    def to_python(self, value: Any) -> str:
        return normalise(super().to_python(value) or "").replace("ー", "-")


class CallForm(forms.Form):
    """Everything is optional until the outcome is an application."""

    name = TextField(_("Customer's name"), 100)
    furigana = TextField(_("Furigana"), 100)
    contact_person = TextField(_("Contact person"), 100)
    phone = TextField(_("Customer's phone"), 30, "tel")
    email = TextField(_("Customer's email"), 254, "email")
    address = TextField(_("Supply address"), 200)
    current_supplier = TextField(_("Current supplier"), 100)
    document_received = DayField(_("Day the document is received"), _("e.g. today, or 12/21"))
    ring_back_on = DayField(_("Day to ring back"), _("e.g. tomorrow, or 12/21"))
    note = forms.CharField(label=_("Note on the call"), required=False, widget=forms.Textarea({"rows": 3}))
    is_outbound = forms.BooleanField(label=_("We rang them"), required=False)
    # Not stored: it answers the warning about an earlier application.
    replaces = forms.BooleanField(
        label=_("Checked with the customer: replace that application"), required=False
    )

    def __init__(self, data: Mapping[str, Any] | None = None, contracts: int = 1) -> None:
        super().__init__(data, label_suffix="")
        self.positions = range(contracts)
        for position in self.positions:
            self.fields[meter_name("supply_point", position)] = SupplyPointField()
            self.fields[meter_name("customer_number", position)] = CustomerNumberField()

    def clean_phone(self) -> str:
        phone = normalise(self.cleaned_data["phone"]).replace("ー", "-")
        count = len(re.sub(r"\D", "", phone))
        if phone and not (re.fullmatch(r"\+?[0-9() -]+", phone) and 10 <= count <= 15):
            raise ValidationError(gettext("Enter the phone number with its area code, like 03-1234-5678."))
        return phone

    def clean_email(self) -> str:
        if email := normalise(self.cleaned_data["email"]).replace("ー", "-").replace("。", "."):
            EmailValidator(gettext("Enter an email address like name@example.jp."))(email)
        return email

    def clean_furigana(self) -> str:
        """In katakana, as the retailer's forms ask for it."""
        letters = normalise(self.cleaned_data["furigana"])[:100]
        return "".join(chr(ord(letter) + 0x60) if "ぁ" <= letter <= "ゖ" else letter for letter in letters)

    def clean_note(self) -> str:
        return "\n".join(self.cleaned_data["note"].splitlines())

    @property
    def entries(self) -> dict[str, Any]:
        """What is to be stored. A refusal is saved whatever was half typed, so that is kept as typed."""
        self.is_valid()
        names = [name for name in self.fields if name != "replaces"]
        return {
            name: self.cleaned_data[name] if name in self.cleaned_data else self._as_typed(name)
            for name in names
        }

    def _as_typed(self, name: str) -> str | None:
        field, text = self.fields[name], str(self.data.get(name, "")).replace("\0", "").strip()
        if isinstance(field, SupplyPointField):
            return re.sub(r"[^0-9]", "", digits(text))[:SUPPLY_POINT_DIGITS]
        return None if isinstance(field, DayField) else text[: getattr(field, "max_length", None)]

    @property
    def supply_points(self) -> list[str]:
        entries = self.entries
        return [entries[meter_name("supply_point", position)] for position in self.positions]

    @property
    def refusal(self) -> str:
        """One line that says all that is wrong."""
        boxes = [name for name in self.errors if name in self.fields and name != "replaces"]
        fields = [str(self.fields[name].label) for name in boxes]
        parts = [gettext("Not saved."), *map(str, self.non_field_errors())]
        if "replaces" in self.errors:
            parts.append(gettext("Check with the customer, and tick the box to replace it."))
        if fields:
            parts.append(gettext("Check these: %s.") % labels.listing(fields))
        return sentences(*parts)


def as_typed(details: Mapping[str, Any]) -> dict[str, str]:
    """Stored details as a form would send them."""
    typed = {name: str(value or "") for name, value in details.items()}
    numbers = {name: text for name, text in typed.items() if name.startswith("supply_point")}
    return typed | {name: grouped_supply_point(text) for name, text in numbers.items()}
