"""The column, unit and contract as they are sent to the page, the API or the command."""

from decimal import Decimal
from enum import StrEnum
from typing import TypeVar

from django import forms
from django.utils.translation import gettext as _

from billing.engine.codes import ContractKind
from billing.usage.choice import Choice, Kind, Unit
from billing.usage.plausible import Contract
from plans.parsing import normalise, parse_number

Code = TypeVar("Code", bound=StrEnum)

_LARGEST_SIZE = 1000


class ChoiceForm(forms.Form):
    column = forms.CharField(required=False, max_length=200)
    unit = forms.CharField(required=False)
    kind = forms.CharField(required=False)

    def clean_unit(self) -> Unit | None:
        return _one_of(self.cleaned_data["unit"], list(Unit))

    def clean_kind(self) -> Kind | None:
        return _one_of(self.cleaned_data["kind"], list(Kind))

    @property
    def choice(self) -> Choice:
        data = self.cleaned_data
        return Choice(data.get("column", ""), data.get("unit"), data.get("kind"))


class OptionsForm(ChoiceForm):
    """For the API and the command, which have no query to take the contract from."""

    contract = forms.CharField(required=False)
    size = forms.CharField(required=False)
    detail = forms.BooleanField(required=False, widget=forms.TextInput)

    def clean_contract(self) -> ContractKind | None:
        return _one_of(self.cleaned_data["contract"], list(ContractKind))

    def clean_size(self) -> Decimal | None:
        if not (text := self.cleaned_data["size"]):
            return None
        if not (size := _size(text)):
            raise forms.ValidationError(_("Give the contract's size as a number, such as 30."))
        return size

    @property
    def stated_contract(self) -> Contract:
        return Contract(self.cleaned_data["contract"] or ContractKind.AMPERE, self.cleaned_data["size"])


def contract_of(kind: str, size: str) -> Contract:
    """From a form that may be half filled in."""
    return Contract(ContractKind(kind), _size(size))


def _size(text: str) -> Decimal | None:
    size = parse_number(text, ("a", "kva", "kw"))
    return size if size and 0 < size < _LARGEST_SIZE else None


def _one_of(text: str, options: list[Code]) -> Code | None:
    if not (wanted := normalise(text).replace(" ", "").casefold()):
        return None
    for option in options:
        if option.casefold() == wanted:
            return option
    raise forms.ValidationError(_("Choose one of these: %s.") % ", ".join(options))
