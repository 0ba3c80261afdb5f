"""Grid areas, where they lie, and how much their households use."""

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from billing.engine.codes import ContractKind
from plans.formatting import in_language
from plans.models.base import CONTRACT_NAMES, CatalogueModel, Sourced, one_of, unique


class Slugged(CatalogueModel):
    slug = models.SlugField(
        _("identifier"), unique=True, help_text=_("Used in URLs and sheets: letters, digits and hyphens.")
    )
    order = models.PositiveSmallIntegerField(_("display order"), default=100)

    class Meta:
        abstract = True
        ordering = ["order", "pk"]


class Area(Slugged):
    name = models.CharField(_("name"), max_length=20, unique=True)
    name_en = models.CharField(_("name in English"), max_length=40, blank=True)
    household_contract = models.CharField(
        _("household contract kind"),
        max_length=10,
        choices=[(kind.value, CONTRACT_NAMES[kind]) for kind in (ContractKind.AMPERE, ContractKind.MINIMUM)],
    )
    has_kva = models.BooleanField(_("has kVA contracts"), default=True)
    supply_point_prefix = models.CharField(_("first two digits of a supply point number"), max_length=2)

    class Meta(Slugged.Meta):
        verbose_name = _("area")
        verbose_name_plural = _("areas")
        constraints = [one_of("household_contract", ["ampere", "minimum"]), unique("supply_point_prefix")]

    def __str__(self) -> str:
        return in_language(self.name, self.name_en)

    @property
    def contracts(self) -> list[str]:
        return [self.household_contract, *(["kva"] if self.has_kva else []), "kw"]


class Place(CatalogueModel):
    """One row for each area that a prefecture or municipality lies in."""

    prefecture = models.CharField(_("prefecture"), max_length=10)
    municipality = models.CharField(
        _("municipality"), max_length=40, blank=True, help_text=_("Blank means the rest of the prefecture.")
    )
    area = models.ForeignKey(Area, models.CASCADE, verbose_name=_("area"))

    class Meta:
        verbose_name = _("place")
        verbose_name_plural = _("places")
        ordering = ["pk"]
        constraints = [unique("prefecture", "municipality", "area")]

    def __str__(self) -> str:
        return f"{self.prefecture}{self.municipality}"


class SeasonIndex(Sourced):
    area = models.ForeignKey(Area, models.CASCADE, verbose_name=_("area"))
    month = models.PositiveSmallIntegerField(_("bill month"))
    index = models.DecimalField(_("usage index"), max_digits=6, decimal_places=3)

    class Meta(Sourced.Meta):
        verbose_name = _("seasonal usage index")
        verbose_name_plural = _("seasonal usage indices")
        ordering = ["area", "month"]
        constraints = [
            *Sourced.Meta.constraints,
            unique("area", "month"),
            models.CheckConstraint(
                name="seasonindex_in_range", condition=Q(month__range=(1, 12), index__gt=0)
            ),
        ]

    def __str__(self) -> str:
        return f"{self.area} {self.month}"


class TypicalUsage(Sourced):
    people = models.PositiveSmallIntegerField(_("people in the household"), unique=True)
    kwh = models.PositiveIntegerField(_("kWh a month"))

    class Meta(Sourced.Meta):
        verbose_name = _("typical usage")
        verbose_name_plural = _("typical usage")
        ordering = ["people"]

    def __str__(self) -> str:
        return f"{self.people}: {self.kwh} kWh"
