"""Every catalogue row's form: lenient about typing, strict about sense, and aware of other admins."""

import copy
import json
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib.admin.widgets import AdminDateWidget
from django.core.exceptions import ValidationError
from django.db import models
from django.forms.models import construct_instance
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from billing.engine.codes import IN_DOUBT
from plans.admin.review import EDIT
from plans.changes import large_moves
from plans.changes.describing import Namer
from plans.changes.recording import Values, last_change_set, values_of
from plans.changes.reverting import byline
from plans.models import CatalogueModel, validation
from plans.models.base import AnyField
from plans.parsing import normalise
from plans.sheets import cells

SEEN = "seen"
# A fault in one of these leaves the figures fit to be checked.
PROVENANCE = {"status", "as_of", "source", "note", "note_en"}
NEEDS_NEW_SOURCE = gettext_lazy(
    "The source on record is in doubt, so it cannot confirm this. Name the newer document, or its URL."
)


def is_same_source(one: str, other: str) -> bool:
    return normalise(one).split() == normalise(other).split()


class TypedField(forms.Field):
    """Reads a number, month or date as a sheet's cell is read."""

    def __init__(self, model_field: AnyField, **options: Any) -> None:
        self.model_field = model_field
        if isinstance(model_field, models.DateField):
            widget: forms.Widget = AdminDateWidget(format="%Y-%m-%d")
        elif cells.is_month(model_field):
            widget = forms.TextInput({"class": "month", "placeholder": "YYYY-MM", "autocomplete": "off"})
        else:
            widget = forms.TextInput({"class": "figure", "autocomplete": "off"})
        defaults: dict[str, Any] = {
            "label": capfirst(model_field.verbose_name),
            "help_text": model_field.help_text,
            "required": not model_field.blank,
            "initial": model_field.get_default() if model_field.has_default() else None,
            "widget": widget,
        }
        super().__init__(**defaults | options)

    @staticmethod
    def reads(field: AnyField) -> bool:
        is_figure = isinstance(field, models.DecimalField | models.IntegerField | models.DateField)
        return is_figure or cells.is_month(field)

    def to_python(self, value: Any) -> Any:
        text = "" if value is None else str(value)
        if not normalise(text):
            return "" if cells.is_month(self.model_field) else None
        return cells.read(self.model_field, text)

    def prepare_value(self, value: Any) -> Any:
        return large_moves.figure(value).replace(",", "") if isinstance(value, Decimal) else value


class _SeenField(forms.CharField):
    widget = forms.HiddenInput

    def has_changed(self, initial: Any, data: Any) -> bool:
        return False


class CatalogueForm(forms.ModelForm[Any]):
    # The row as it was when the form was opened.
    seen = _SeenField(required=False, label="")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._conflicts: dict[str, str] = {}
        if "source" in self.fields:
            missing = _("The source is missing. Enter the document's name or URL.")
            self.fields["source"].error_messages["required"] = missing
        if self.instance.pk and (now := values_of(self.instance)):
            self.initial[SEEN] = json.dumps(now, ensure_ascii=False)
            if self.is_bound:
                self._take_in_other_edits(now)

    def _take_in_other_edits(self, now: Values) -> None:
        """Keeps what this admin typed, and brings in the other's values wherever this one typed nothing."""
        data: Any = copy.copy(self.data)
        try:
            seen = now | json.loads(data.get(self.add_prefix(SEEN), ""))
        except (ValueError, TypeError):
            return
        for field in [*self.instance._meta.fields, *self.instance._meta.many_to_many]:
            if field.name not in self.fields or seen.get(field.attname) == now.get(field.attname):
                continue
            theirs, key = now[field.attname], self.add_prefix(field.name)
            message = _("Someone else has changed this to “%(value)s”.")
            self._conflicts[field.name] = message % {"value": Namer([]).value(field, theirs)}
            if not self._was_retyped(field, seen[field.attname]):
                values = theirs if isinstance(theirs, list) else ["" if theirs is None else theirs]
                data.setlist(key, [str(value) for value in values])
        data[self.add_prefix(SEEN)] = self.initial[SEEN]
        self.data = data

    def _was_retyped(self, field: AnyField, seen: Any) -> bool:
        try:
            seen = seen if field.is_relation else field.to_python(seen)
            return self.fields[field.name].has_changed(seen, self[field.name].data)
        except (ValidationError, TypeError):
            return True

    def is_valid(self) -> bool:
        # Coming back from the review shows the form again, as it was typed.
        return super().is_valid() and EDIT not in self.data

    def clean(self) -> dict[str, Any] | None:
        if self._conflicts:
            self._report_conflict()
            return super().clean()
        self.settle()
        self._refuse_old_source()
        if self.errors.keys() <= PROVENANCE:
            row = self.row_to_check()
            faults = validation.faults(row) or self._overlap(row) or validation.clashes(row)
            for name, message in faults.items():
                self.add_error(name if name in self.fields else None, message)
        return super().clean()

    def settle(self) -> None:
        """Lets a subclass work out further values before the row is checked."""

    def row_to_check(self) -> CatalogueModel:
        row: CatalogueModel = construct_instance(self, copy.copy(self.instance))
        return row

    def _refuse_old_source(self) -> None:
        stored, status = self.instance, self.cleaned_data.get("status")
        is_cleared = stored.pk and status and stored.status in IN_DOUBT and status not in IN_DOUBT
        if is_cleared and is_same_source(self.cleaned_data.get("source", ""), stored.source):
            self.add_error("source", NEEDS_NEW_SOURCE)

    def _report_conflict(self) -> None:
        last = last_change_set(type(self.instance), self.instance.pk)
        message = _(
            "Someone else saved this while you were editing, so nothing of yours is saved yet. "
            "What you typed is still here: check the marked fields, then save again."
        )
        self.add_error(None, f"{message} ({byline(last)})" if last else message)
        for name, text in self._conflicts.items():
            self.add_error(name, text)

    @staticmethod
    def _overlap(row: CatalogueModel) -> dict[str, str]:
        month = row.month_field_name()
        if not month and len(row.key_fields()) == 1:
            return {}
        if other := type(row)._default_manager.filter(**row.key()).exclude(pk=row.pk).first():
            if month:
                message = _(
                    "This overlaps “%(other)s”, which starts in the same month. Edit that one instead."
                )
            else:
                message = _("“%(other)s” is there already. Edit that one instead.")
            return {month or row.key_fields()[-1]: message % {"other": other}}
        return {}

    def _post_clean(self) -> None:
        # Django would repeat the faults found above, as constraint names that mean nothing to an admin.
        if not self.errors:
            super()._post_clean()  # type: ignore[misc]


class CatalogueFormSet(forms.BaseInlineFormSet[Any, Any, Any]):
    def clean(self) -> None:
        # The admin does not draw the form of a row that is gone, so the message belongs to the set.
        if any("id" in form.errors for form in self.initial_forms):
            raise ValidationError(
                _("Someone else has deleted this. Note what you typed, and open the page again.")
            )
        super().clean()

    def get_unique_error_message(self, unique_check: Any) -> str:
        return _("Two of these overlap. Give each its own starting month or name.")
