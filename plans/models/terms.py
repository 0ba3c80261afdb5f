"""A plan's fees and terms. A contract keeps the ones in force at its start."""

from itertools import combinations

from django.db import models
from django.db.models import F, Q
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from billing.engine.codes import Customer, DiscountKind
from plans.models.base import Noted, Sourced, is_month, month_field, not_negative, one_of, unique
from plans.models.sellers import Plan


class Term(Sourced, Noted):
    plan = models.ForeignKey(Plan, models.CASCADE, verbose_name=_("plan"))
    from_start = month_field(
        _("for contracts starting from"), blank=True, help_text=_("Like 2027-04. Blank means any start.")
    )
    assumed = models.BooleanField(
        _("assumed"), default=False, help_text=_("Tick if the source does not say so outright.")
    )

    class Meta(Sourced.Meta):
        abstract = True
        ordering = ["plan", "from_start"]
        constraints = [*Sourced.Meta.constraints, is_month("from_start", blank=True)]

    def __str__(self) -> str:
        return f"{self.plan} {self._meta.verbose_name} {self.from_start}".strip()


class UpfrontFee(Term):
    amount = models.PositiveIntegerField(
        _("amount (yen)"), null=True, blank=True, help_text=_("Blank means unknown; 0 means none.")
    )

    class Meta(Term.Meta):
        verbose_name = _("upfront fee")
        verbose_name_plural = _("upfront fees")
        default_related_name = "upfront_fees"
        constraints = [*Term.Meta.constraints, unique("plan", "from_start")]


class CancellationRule(Term):
    penalty = models.PositiveIntegerField(
        _("penalty (yen)"), null=True, blank=True, help_text=_("Blank means unknown; 0 means none.")
    )
    admin_fee = models.PositiveIntegerField(_("exit admin fee (yen)"), default=0)
    first_term_months = models.PositiveSmallIntegerField(
        _("first term (months)"), null=True, blank=True, help_text=_("Blank means no fixed term.")
    )
    renewal_months = models.PositiveSmallIntegerField(
        _("each renewal (months)"),
        null=True,
        blank=True,
        help_text=_("Blank makes the first term a minimum period: leaving after it is free."),
    )
    window_from = models.PositiveSmallIntegerField(
        _("first free month of each term"),
        null=True,
        blank=True,
        help_text=_("The month in which the term starts is month 1."),
    )
    window_months = models.PositiveSmallIntegerField(_("free months in a row"), default=0)

    class Meta(Term.Meta):
        verbose_name = _("cancellation rule")
        verbose_name_plural = _("cancellation rules")
        default_related_name = "cancellation_rules"
        constraints = [
            *Term.Meta.constraints,
            unique("plan", "from_start"),
            models.CheckConstraint(
                name="cancellationrule_terms_are_whole",
                condition=Q(first_term_months__gt=0, renewal_months__gt=0, window_from__gt=0)
                & (Q(renewal_months=None) | Q(first_term_months__isnull=False))
                & (
                    Q(window_from=None, window_months=0)
                    | Q(window_from__isnull=False, window_months__gt=0, first_term_months__isnull=False)
                ),
            ),
        ]


_DISCOUNT_NAMES = {
    DiscountKind.BASIC.value: _("Percent of the basic charge"),
    DiscountKind.PER_KWH.value: _("Yen per kWh"),
    DiscountKind.PERCENT.value: _("Percent of the basic and energy charges"),
    DiscountKind.YEN.value: _("Yen a bill"),
}
_CUSTOMER_NAMES = {
    Customer.HOUSEHOLD: pgettext_lazy("discount for", "Households"),
    Customer.SOLE_PROPRIETOR: pgettext_lazy("discount for", "Sole proprietors"),
    Customer.CORPORATION: pgettext_lazy("discount for", "Corporations"),
}


class Discount(Term):
    """A plan may have several. The versions of one share its name."""

    name = models.CharField(_("name"), max_length=100)
    kind = models.CharField(_("takes off"), max_length=10, choices=_DISCOUNT_NAMES)
    amount = models.DecimalField(
        _("amount (yen or percent)"),
        max_digits=9,
        decimal_places=2,
        help_text=_("0 ends the offer for later contracts."),
    )
    first_bill = models.PositiveSmallIntegerField(
        _("first bill with the discount"), null=True, blank=True, help_text=_("Blank means from the first.")
    )
    last_bill = models.PositiveSmallIntegerField(
        _("last bill with the discount"), null=True, blank=True, help_text=_("Blank means without end.")
    )
    stay_months = models.PositiveSmallIntegerField(
        _("stay that ends the clawback (months)"),
        null=True,
        blank=True,
        help_text=_("Blank means no clawback."),
    )
    optional = models.BooleanField(_("only for those who ask for it"), default=False)
    customers = models.CharField(
        _("customers who get it"),
        max_length=40,
        blank=True,
        choices=[
            *((kind.value, name) for kind, name in _CUSTOMER_NAMES.items()),
            *(
                (f"{one}|{other}", format_lazy("{}|{}", _CUSTOMER_NAMES[one], _CUSTOMER_NAMES[other]))
                for one, other in combinations(Customer, 2)
            ),
        ],
        help_text=_("Blank means all customers."),
    )
    on_minimum = models.BooleanField(_("also on minimum-charge contracts"), default=True)

    class Meta(Term.Meta):
        verbose_name = _("discount")
        verbose_name_plural = _("discounts")
        default_related_name = "discounts"
        ordering = ["plan", "name", "from_start"]
        constraints = [
            *Term.Meta.constraints,
            unique("plan", "name", "from_start"),
            one_of("kind", ["basic", "per_kwh", "percent", "yen"]),
            not_negative("amount"),
            models.CheckConstraint(
                name="discount_percent_is_within_100",
                condition=Q(amount__lte=100) | Q(kind__in=["per_kwh", "yen"]),
            ),
            models.CheckConstraint(
                name="discount_bills_are_in_order",
                condition=Q(first_bill__gt=0, last_bill__gt=0, stay_months__gt=0)
                & Q(last_bill__gte=F("first_bill")),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.plan} {self.name} {self.from_start}".strip()

    @property
    def customer_kinds(self) -> list[Customer]:
        """Empty where it is for all."""
        return [Customer(kind) for kind in self.customers.split("|") if kind]


class AddOn(Term):
    class Kind(models.TextChoices):
        BUNDLED = "bundled", _("Comes with the plan")
        OPTIONAL = "optional", _("Optional")
        INCLUDED = "included", _("Paid for in the basic charge")
        ENDED = "ended", _("No longer offered")

    name = models.CharField(_("name"), max_length=100)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind, default="bundled")
    monthly_fee = models.PositiveIntegerField(_("monthly fee (yen)"))
    free_bills = models.PositiveSmallIntegerField(_("free bills at the start"), default=0)
    households_only = models.BooleanField(_("households only"), default=False)
    outlives_contract = models.BooleanField(_("goes on after the power contract ends"), default=False)

    class Meta(Term.Meta):
        verbose_name = _("add-on")
        verbose_name_plural = _("add-ons")
        default_related_name = "add_ons"
        constraints = [
            *Term.Meta.constraints,
            unique("plan", "name", "from_start"),
            one_of("kind", ["bundled", "optional", "included", "ended"]),
            models.CheckConstraint(
                name="addon_included_has_no_fee", condition=~Q(kind="included") | Q(monthly_fee=0)
            ),
        ]

    def __str__(self) -> str:
        return f"{self.plan} {self.name} {self.from_start}".strip()


class Deferral(Term):
    """The threshold changes monthly and by area, so it is a retailer's parameter."""

    delay_bills = models.PositiveSmallIntegerField(
        _("bills until it falls due"), help_text=_("0 ends the deferral for later contracts.")
    )
    fee_percent = models.DecimalField(_("fee (percent)"), max_digits=5, decimal_places=2)

    class Meta(Term.Meta):
        verbose_name = _("payment deferral")
        verbose_name_plural = _("payment deferrals")
        default_related_name = "deferrals"
        constraints = [
            *Term.Meta.constraints,
            unique("plan", "from_start"),
            models.CheckConstraint(name="deferral_fee_not_negative", condition=Q(fee_percent__gte=0)),
        ]
