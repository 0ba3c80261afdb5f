"""What the catalogue's models share: provenance, months and common constraints."""

from collections.abc import Iterable
from typing import Any, ClassVar, TypeAlias, cast

from django.core.validators import RegexValidator
from django.db import models
from django.db.models import Q
from django.db.models.functions import Length, Substr
from django.db.models.lookups import Exact, In
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from billing.engine.codes import ContractKind, Status
from plans.formatting import in_language

AnyField: TypeAlias = "models.Field[Any, Any]"

# Keyed by plain values, which is what a migration must hold.
STATUS_NAMES = {
    Status.CONFIRMED.value: _("Confirmed"),
    Status.DERIVED.value: _("Derived from other figures"),
    Status.OUTDATED.value: _("Possibly outdated"),
    Status.DOUBTFUL.value: _("Doubtful"),
}
CONTRACT_NAMES = {
    ContractKind.AMPERE.value: _("Amperes (A)"),
    ContractKind.MINIMUM.value: _("Minimum charge"),
    ContractKind.KVA.value: _("Capacity (kVA)"),
    ContractKind.KW.value: _("Power supply (kW)"),
}


def month_field(label: StrOrPromise, **options: Any) -> "models.CharField[str, str]":
    """A month as `YYYY-MM`, which sorts by date and reads the same in a sheet."""
    well_formed = RegexValidator(r"\A20[0-9]{2}-(0[1-9]|1[0-2])\Z", _("Write the month like 2027-04."))
    return models.CharField(label, max_length=7, validators=[well_formed], **options)


def is_month(field: str, *, blank: bool = False) -> models.CheckConstraint:
    # No regular expression: SQLite has none outside Django, so its own tools could not check the file.
    condition = Q(
        Exact(Length(field), 7),
        Exact(Substr(field, 1, 2), "20"),
        In(Substr(field, 5, 3), [f"-{month:02}" for month in range(1, 13)]),
    )
    return models.CheckConstraint(
        name=f"%(class)s_{field}_is_month", condition=condition | Q(**{field: ""}) if blank else condition
    )


def not_negative(*fields: str) -> models.CheckConstraint:
    return models.CheckConstraint(
        name="%(class)s_not_negative", condition=Q(*((f"{field}__gte", 0) for field in fields))
    )


def one_of(field: str, values: Iterable[str]) -> models.CheckConstraint:
    return models.CheckConstraint(
        name=f"%(class)s_{field}_is_known", condition=Q((f"{field}__in", list(values)))
    )


def unique(*fields: str) -> models.UniqueConstraint:
    return models.UniqueConstraint(name="%(class)s_is_unique", fields=fields)


class CatalogueModel(models.Model):
    """A row whose change makes every worker rebuild its catalogue."""

    class Meta:
        abstract = True

    @classmethod
    def key_fields(cls) -> tuple[str, ...]:
        """The fields that tell one row from another in a sheet."""
        for field in cls._meta.fields:
            if field.unique and not field.primary_key:
                return (field.name,)
        return next(
            tuple(rule.fields) for rule in cls._meta.constraints if isinstance(rule, models.UniqueConstraint)
        )

    @classmethod
    def unique_fields(cls) -> list["AnyField"]:
        """Those in which no two rows may agree."""
        rules = [rule.fields for rule in cls._meta.constraints if isinstance(rule, models.UniqueConstraint)]
        return [field for field in cls._meta.fields[1:] if field.unique or (field.name,) in rules]

    @classmethod
    def month_field_name(cls) -> str | None:
        """The key field that dates a version, where rows are versions."""
        months = ("from_bill", "from_start", "bill_month", "month")
        dated = (name for name in cls.key_fields() if name in months)
        return next((name for name in dated if isinstance(cls.field(name), models.CharField)), None)

    @classmethod
    def field(cls, name: str) -> "AnyField":
        return cast("AnyField", cls._meta.get_field(name))

    def key(self) -> dict[str, Any]:
        columns = (self.field(name).attname for name in self.key_fields())
        return {column: getattr(self, column) for column in columns}


class Sourced(CatalogueModel):
    status = models.CharField(
        _("status"), max_length=10, choices=STATUS_NAMES, default=Status.CONFIRMED.value
    )
    as_of = models.DateField(
        _("confirmed on"), null=True, blank=True, help_text=_("Leave blank if the source has no date.")
    )
    source = models.CharField(_("source"), max_length=300, help_text=_("A document's name, or its URL."))

    class Meta:
        abstract = True
        constraints: ClassVar[list[models.BaseConstraint]] = [
            one_of("status", STATUS_NAMES),
            models.CheckConstraint(name="%(class)s_has_source", condition=~Q(source="")),
        ]


class Noted(models.Model):
    note = models.TextField(_("note for customers"), blank=True)
    note_en = models.TextField(_("note for customers, in English"), blank=True)

    class Meta:
        abstract = True

    @property
    def local_note(self) -> str:
        return in_language(self.note, self.note_en)


class Revision(models.Model):
    number = models.BigIntegerField()

    class Meta:
        default_permissions = ()
        constraints = [models.CheckConstraint(name="revision_is_single", condition=Q(id=1))]

    def __str__(self) -> str:
        return str(self.number)
