"""Figures that no retailer sets: market and fuel prices, levy, subsidy and tax, and their scenarios."""

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from plans.formatting import in_language
from plans.models.base import Sourced, is_month, month_field, not_negative, one_of, unique
from plans.models.places import Area, Slugged


class JepxPrice(Sourced):
    month = month_field(_("month"))
    area = models.ForeignKey(Area, models.PROTECT, verbose_name=_("area"))
    yen_per_kwh = models.DecimalField(_("mean price (yen per kWh)"), max_digits=7, decimal_places=2)

    class Meta(Sourced.Meta):
        verbose_name = _("JEPX area price")
        verbose_name_plural = _("JEPX area prices")
        ordering = ["month", "area"]
        constraints = [
            *Sourced.Meta.constraints,
            unique("month", "area"),
            is_month("month"),
            not_negative("yen_per_kwh"),
        ]

    def __str__(self) -> str:
        return f"JEPX {self.area} {self.month}"


class FuelPrice(Sourced):
    bill_month = month_field(_("bill month"), unique=True)
    crude = models.PositiveIntegerField(_("crude oil (yen per kl)"))
    lng = models.PositiveIntegerField(_("LNG (yen per t)"))
    coal = models.PositiveIntegerField(_("coal (yen per t)"))

    class Meta(Sourced.Meta):
        verbose_name = _("fuel import price")
        verbose_name_plural = _("fuel import prices")
        ordering = ["bill_month"]
        constraints = [*Sourced.Meta.constraints, is_month("bill_month")]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.bill_month}"


class FuelFormula(Sourced):
    class Part(models.TextChoices):
        MAIN = "main", _("Fuel adjustment")
        ISLAND = "island", _("Remote island adjustment")

    scheme = models.SlugField(_("fuel formula scheme"))
    area = models.ForeignKey(Area, models.PROTECT, verbose_name=_("area"))
    part = models.CharField(_("part"), max_length=10, choices=Part, default="main")
    from_bill = month_field(
        _("from the bill of"), blank=True, help_text=_("Like 2027-04. Blank means from always.")
    )
    crude_weight = models.DecimalField(_("weight of crude oil"), max_digits=6, decimal_places=4)
    lng_weight = models.DecimalField(_("weight of LNG"), max_digits=6, decimal_places=4)
    coal_weight = models.DecimalField(_("weight of coal"), max_digits=6, decimal_places=4)
    base_price = models.PositiveIntegerField(_("base fuel price"))
    cap_price = models.PositiveIntegerField(
        _("cap on the fuel price"), null=True, blank=True, help_text=_("Blank means no cap.")
    )
    base_unit = models.DecimalField(_("base unit price"), max_digits=6, decimal_places=3)
    block_unit = models.DecimalField(
        _("base unit price for the minimum charge"), max_digits=6, decimal_places=3, null=True, blank=True
    )

    class Meta(Sourced.Meta):
        verbose_name = _("fuel formula")
        verbose_name_plural = _("fuel formulas")
        ordering = ["scheme", "area", "-part", "from_bill"]
        constraints = [
            *Sourced.Meta.constraints,
            unique("scheme", "area", "part", "from_bill"),
            is_month("from_bill", blank=True),
            one_of("part", ["main", "island"]),
            not_negative("crude_weight", "lng_weight", "coal_weight", "base_unit", "block_unit"),
            models.CheckConstraint(
                name="fuelformula_cap_is_above_base", condition=Q(cap_price__gte=F("base_price"))
            ),
        ]

    def __str__(self) -> str:
        return f"{self.scheme} {self.area} {self.get_part_display()} {self.from_bill}".strip()


class Levy(Sourced):
    from_bill = month_field(_("from the bill of"), unique=True)
    levy_per_kwh = models.DecimalField(_("levy (yen per kWh)"), max_digits=6, decimal_places=2)

    class Meta(Sourced.Meta):
        verbose_name = _("renewable levy")
        verbose_name_plural = _("renewable levy")
        ordering = ["from_bill"]
        constraints = [*Sourced.Meta.constraints, is_month("from_bill"), not_negative("levy_per_kwh")]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.from_bill}"


class Subsidy(Sourced):
    bill_month = month_field(_("bill month"), unique=True)
    subsidy_per_kwh = models.DecimalField(_("subsidy (yen per kWh)"), max_digits=6, decimal_places=2)

    class Meta(Sourced.Meta):
        verbose_name = _("government subsidy")
        verbose_name_plural = _("government subsidy")
        ordering = ["bill_month"]
        constraints = [*Sourced.Meta.constraints, is_month("bill_month"), not_negative("subsidy_per_kwh")]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.bill_month}"


class TaxRate(Sourced):
    from_bill = month_field(_("from the bill of"), unique=True)
    percent = models.DecimalField(_("rate (percent)"), max_digits=5, decimal_places=2)

    class Meta(Sourced.Meta):
        verbose_name = _("consumption tax rate")
        verbose_name_plural = _("consumption tax rates")
        ordering = ["from_bill"]
        constraints = [*Sourced.Meta.constraints, is_month("from_bill"), not_negative("percent")]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.from_bill}"


class Scenario(Slugged):
    """Which recorded month stands in for one that has not happened. The first in order is the default."""

    class Method(models.TextChoices):
        SAME_MONTH = "same_month", _("The latest record of the same calendar month")
        LATEST = "latest", _("The latest record, held flat")
        REPLAY = "replay", _("The same calendar month in a past year")

    name = models.CharField(_("name"), max_length=40)
    name_en = models.CharField(_("name in English"), max_length=60, blank=True)
    method = models.CharField(_("takes"), max_length=10, choices=Method)
    replay_from = month_field(_("first of the twelve months replayed"), blank=True)

    class Meta(Slugged.Meta):
        verbose_name = _("scenario")
        verbose_name_plural = _("scenarios")
        constraints = [
            one_of("method", ["same_month", "latest", "replay"]),
            is_month("replay_from", blank=True),
            models.CheckConstraint(
                name="scenario_replay_has_a_window",
                condition=(Q(method="replay") & ~Q(replay_from=""))
                | (~Q(method="replay") & Q(replay_from="")),
            ),
        ]

    def __str__(self) -> str:
        return in_language(self.name, self.name_en)
