"""Unit prices and retailers' parameters, each in force from a bill month until the next version."""

from decimal import Decimal
from itertools import pairwise, zip_longest

from django.db import models
from django.db.models import F, Q
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from plans.models.base import CONTRACT_NAMES, Sourced, is_month, month_field, not_negative, unique
from plans.models.places import Area
from plans.models.sellers import Plan, Retailer

AMPERAGES = (10, 15, 20, 30, 40, 50, 60)
MOST_TIERS = 12
TIER_PRICES = tuple(f"tier{number}" for number in range(1, MOST_TIERS + 1))
# The last tier has no end.
TIER_ENDS = tuple(f"{price}_to" for price in TIER_PRICES[:-1])
_BY_AMPERAGE = [f"basic_{amperes}a" for amperes in AMPERAGES]
_PER_UNIT = ["basic_per_unit", "basic_per_contract"]
_MINIMUM = ["minimum_charge", "minimum_kwh"]


def _price(label: StrOrPromise) -> "models.DecimalField[Decimal | None, Decimal | None]":
    return models.DecimalField(label, max_digits=9, decimal_places=2, null=True, blank=True)


def _tier_label(number: int) -> StrOrPromise:
    return format_lazy(_("tier {number} price"), number=number)


def _tier_end(number: int) -> "models.PositiveIntegerField[int | None, int | None]":
    label = format_lazy(_("tier {number} ends at (kWh)"), number=number)
    return models.PositiveIntegerField(label, null=True, blank=True)


def _blank(*fields: str) -> Q:
    return Q(*((f"{field}__isnull", True) for field in fields))


def _filled(*fields: str) -> Q:
    return Q(*((f"{field}__isnull", False) for field in fields))


def _tiers_are_whole() -> Q:
    steps = zip(TIER_ENDS, TIER_PRICES[1:], strict=True)
    return Q(
        *(_blank(end, next_price) | _filled(end, next_price) for end, next_price in steps),
        *(_filled(lower) | _blank(upper) for lower, upper in pairwise(TIER_ENDS)),
        _blank("tier1_to") | _blank("summer"),
    )


class RateTable(Sourced):
    plan = models.ForeignKey(Plan, models.CASCADE, verbose_name=_("plan"), related_name="rate_tables")
    area = models.ForeignKey(Area, models.PROTECT, verbose_name=_("area"))
    contract = models.CharField(_("contract kind"), max_length=10, choices=CONTRACT_NAMES)
    from_bill = month_field(_("from the bill of"))
    label = models.CharField(_("name on the bill"), max_length=60, blank=True)

    basic_10a = _price(_("basic charge, 10 A"))
    basic_15a = _price(_("basic charge, 15 A"))
    basic_20a = _price(_("basic charge, 20 A"))
    basic_30a = _price(_("basic charge, 30 A"))
    basic_40a = _price(_("basic charge, 40 A"))
    basic_50a = _price(_("basic charge, 50 A"))
    basic_60a = _price(_("basic charge, 60 A"))
    basic_per_unit = _price(_("basic charge per kVA or kW"))
    basic_per_contract = _price(_("basic charge per contract"))
    minimum_charge = _price(_("minimum charge"))
    minimum_kwh = models.PositiveIntegerField(_("kWh in the minimum charge"), null=True, blank=True)
    minimum_monthly = _price(_("minimum monthly charge"))

    tier1 = models.DecimalField(_tier_label(1), max_digits=9, decimal_places=2)
    tier1_to = _tier_end(1)
    tier2 = _price(_tier_label(2))
    tier2_to = _tier_end(2)
    tier3 = _price(_tier_label(3))
    tier3_to = _tier_end(3)
    tier4 = _price(_tier_label(4))
    tier4_to = _tier_end(4)
    tier5 = _price(_tier_label(5))
    tier5_to = _tier_end(5)
    tier6 = _price(_tier_label(6))
    tier6_to = _tier_end(6)
    tier7 = _price(_tier_label(7))
    tier7_to = _tier_end(7)
    tier8 = _price(_tier_label(8))
    tier8_to = _tier_end(8)
    tier9 = _price(_tier_label(9))
    tier9_to = _tier_end(9)
    tier10 = _price(_tier_label(10))
    tier10_to = _tier_end(10)
    tier11 = _price(_tier_label(11))
    tier11_to = _tier_end(11)
    tier12 = _price(_tier_label(12))
    summer = _price(_("summer price"))

    class Meta(Sourced.Meta):
        verbose_name = _("rate table")
        verbose_name_plural = _("rate tables")
        ordering = ["plan", "area", "contract", "from_bill"]
        constraints = [
            *Sourced.Meta.constraints,
            unique("plan", "area", "contract", "from_bill"),
            is_month("from_bill"),
            not_negative(
                *_BY_AMPERAGE, *_PER_UNIT, "minimum_charge", "minimum_monthly", *TIER_PRICES, "summer"
            ),
            models.CheckConstraint(
                name="ratetable_basic_fits_contract",
                condition=(Q(contract="ampere") & ~_blank(*_BY_AMPERAGE) & _blank(*_PER_UNIT, *_MINIMUM))
                | (Q(contract="minimum") & _filled(*_MINIMUM) & _blank(*_BY_AMPERAGE, *_PER_UNIT))
                | (
                    Q(contract__in=["kva", "kw"])
                    & _filled("basic_per_unit")
                    & _blank(*_BY_AMPERAGE, *_MINIMUM)
                ),
            ),
            models.CheckConstraint(name="ratetable_tiers_are_whole", condition=_tiers_are_whole()),
            models.CheckConstraint(
                name="ratetable_tiers_rise",
                condition=Q(
                    Q(tier1_to__gt=0),
                    Q(tier1_to__gt=F("minimum_kwh")),
                    *((f"{upper}__gt", F(lower)) for lower, upper in pairwise(TIER_ENDS)),
                ),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.plan} {self.area} {self.get_contract_display()} {self.from_bill}"

    @property
    def basic_by_amperage(self) -> dict[int, Decimal]:
        prices = {amperes: getattr(self, f"basic_{amperes}a") for amperes in AMPERAGES}
        return {amperes: price for amperes, price in prices.items() if price is not None}

    @property
    def tiers(self) -> list[tuple[int | None, Decimal]]:
        """Each tier's last kWh (None on the open-ended one) and price."""
        ends = [getattr(self, name) for name in TIER_ENDS]
        tiers = zip_longest(ends, [getattr(self, name) for name in TIER_PRICES])
        return [(up_to, price) for up_to, price in tiers if price is not None]


class Parameter(Sourced):
    class Name(models.TextChoices):
        FUEL_COEFFICIENT = "fuel_coefficient", _("Fuel adjustment coefficient")
        MARKET_COEFFICIENT = "market_coefficient", _("Market price coefficient")
        MARKET_REFUND_BELOW = "market_refund_below", _("Refund threshold")
        MARKET_CHARGE_ABOVE = "market_charge_above", _("Charge threshold")
        DEFERRAL_THRESHOLD = "deferral_threshold", _("Deferral threshold")
        CAPACITY_PER_KW = "capacity_per_kw", _("Capacity fee per kW, before tax")
        CAPACITY_PER_MINIMUM = (
            "capacity_per_minimum_contract",
            _("Capacity fee per minimum-charge contract, before tax"),
        )
        CAPACITY_FLAT = "capacity_flat", _("Flat capacity fee")
        TRUE_UP_PER_KW = "true_up_per_kw", _("True-up per kW, before tax")
        TRUE_UP_PER_MINIMUM = (
            "true_up_per_minimum_contract",
            _("True-up per minimum-charge contract, before tax"),
        )
        TRANSFER_DISCOUNT = "transfer_discount", _("Direct debit discount")
        KONBINI_FEE = "konbini_fee", _("Convenience store payment fee")
        PAPER_FEE = "paper_fee", _("Paper bill fee")

    retailer = models.ForeignKey(
        Retailer, models.CASCADE, verbose_name=_("retailer"), related_name="parameters"
    )
    area = models.ForeignKey(
        Area, models.PROTECT, verbose_name=_("area"), null=True, blank=True, help_text=_("Blank means all.")
    )
    name = models.CharField(_("item"), max_length=40, choices=Name)
    from_bill = month_field(_("from the bill of"))
    value = models.DecimalField(_("value"), max_digits=12, decimal_places=4)

    class Meta(Sourced.Meta):
        verbose_name = _("retailer parameter")
        verbose_name_plural = _("retailer parameters")
        ordering = ["retailer", "name", "area", "from_bill"]
        constraints = [
            *Sourced.Meta.constraints,
            unique("retailer", "area", "name", "from_bill"),
            models.UniqueConstraint(
                name="parameter_for_all_areas_is_unique",
                fields=["retailer", "name", "from_bill"],
                condition=Q(area=None),
            ),
            is_month("from_bill"),
            models.CheckConstraint(
                name="parameter_not_negative",
                condition=Q(value__gte=0) | Q(name__in=["true_up_per_kw", "true_up_per_minimum_contract"]),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.retailer} {self.area or _('All areas')} {self.get_name_display()} {self.from_bill}"
