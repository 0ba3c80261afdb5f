"""The form of a dated version. A changed figure makes a new version, unless the admin chooses to mend."""

from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from billing.engine.codes import IN_DOUBT, Status
from plans.admin.forms import PROVENANCE, SEEN, CatalogueForm, TypedField
from plans.formatting import add_months, month_name
from plans.models import CatalogueModel, Levy
from plans.models.versions import in_force, month_of, series_of, this_month

INTENT, REVISE_FROM = "intent", "revise_from"
REVISE, MEND = "revise", "mend"
# These describe a version, and are corrected where they stand.
_ABOUT_IT = {*PROVENANCE, "assumed", "label", SEEN, INTENT, REVISE_FROM, "DELETE"}


def versions_of(row: CatalogueModel) -> list[CatalogueModel]:
    return list(type(row)._default_manager.filter(**series_of(row)))


def version_state(row: CatalogueModel, siblings: Any = None) -> str:
    """`current`, `future` or `past`."""
    if month_of(row) > this_month():
        return "future"
    return "current" if row in in_force(siblings or versions_of(row), this_month()) else "past"


def free_month(versions: list[CatalogueModel], after: str = "") -> str:
    """The first from next month on in which none of them starts."""
    month = add_months(max(this_month(), after), 1)
    while month in map(month_of, versions):
        month = add_months(month, 1)
    return month


def revision_month_label(model: type[CatalogueModel]) -> str:
    if model.month_field_name() == "from_start":
        return _("Revise for contracts starting from")
    return _("Revise from the bill of")


class VersionForm(CatalogueForm):
    intent = forms.ChoiceField(
        label=gettext_lazy("If you change a figure"),
        required=False,
        widget=forms.RadioSelect({"class": "intent"}),
    )
    # Any model's month field reads a typed month alike.
    revise_from = TypedField(Levy.field("from_bill"), required=False, show_hidden_initial=True)

    # Revising adds a row, which not everyone who may change one is allowed to do.
    may_add = True

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.is_revision = False
        row, intent = self.instance, self.fields[INTENT]
        self._month_name = str(row.month_field_name())
        self._has_choice = bool(row.pk and self.may_add)
        if not self._has_choice:
            for name in (INTENT, REVISE_FROM):
                self.fields[name].widget = forms.HiddenInput()
                self.fields[name].disabled, self.fields[name].show_hidden_initial = True, False
            return
        versions = versions_of(row)
        self._state = version_state(row, versions)
        intent.choices = [  # type: ignore[attr-defined]
            (REVISE, _("Revise: make a new version, and keep this one for the months before")),
            (MEND, _("Mend an error: overwrite this version, for all of its months")),
        ]
        # An old version is no likely start for a new one, and is not overwritten by default either.
        self.initial[INTENT] = {"current": REVISE, "future": MEND}.get(self._state)
        self.initial[REVISE_FROM] = free_month(versions, month_of(row))
        self.fields[REVISE_FROM].label = revision_month_label(type(row))

    def settle(self) -> None:
        if not self._has_choice or self.errors.keys() & {REVISE_FROM, self._month_name}:
            return
        changed, values = set(self.changed_data), self.cleaned_data
        typed_month = values[REVISE_FROM] if REVISE_FROM in changed else ""
        intent = values.get(INTENT) or self.initial[INTENT]
        if intent == MEND:
            if typed_month:
                self.add_error(REVISE_FROM, _("Mending takes no month. Choose to revise, or clear it."))
        elif typed_month or changed - _ABOUT_IT:
            if intent == REVISE:
                self._revise(changed, typed_month)
            else:
                self.add_error(INTENT, _("This version is no longer in force. Choose to revise or to mend."))

    def _revise(self, changed: set[str], typed_month: str) -> None:
        values, own = self.cleaned_data, month_of(self.instance)
        # A month typed over the version's own is the month of the revision too.
        retyped = values[self._month_name] if self._month_name in changed else ""
        month = typed_month or retyped or values[REVISE_FROM]
        taken = next((row for row in versions_of(self.instance) if month_of(row) == month), None)
        if retyped and retyped != month:
            self.add_error(self._month_name, _("This is not the month of the revision. Give one month."))
        elif not month:
            self.add_error(REVISE_FROM, _("Enter the month from which the new figures hold."))
        elif month <= own:
            message = _("This version holds from %(month)s. Give a later month, or choose to mend it.")
            self.add_error(self._month_name if retyped else REVISE_FROM, message % {"month": month_name(own)})
        elif taken:
            message = _("This overlaps “%(other)s”, which starts in the same month. Edit that one instead.")
            self.add_error(REVISE_FROM, message % {"other": taken})
        else:
            self.is_revision = True
            # The doubt was about the old figures. Clearing it makes the form ask for a new source.
            status = Status.CONFIRMED.value if self.instance.status in IN_DOUBT else self.instance.status
            renewed = {"as_of": timezone.localdate(), "status": status}
            values |= {name: value for name, value in renewed.items() if name not in changed}
            values[self._month_name] = month

    def row_to_check(self) -> CatalogueModel:
        row = super().row_to_check()
        if self.is_revision:
            row.pk = None
        return row

    def save(self, commit: bool = True) -> Any:
        if self.is_revision:
            self.instance.pk = None
            self.instance._state.adding = True
        return super().save(commit)
