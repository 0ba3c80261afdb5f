"""A plan's fees and terms. A contract keeps the ones in force at its start."""

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from plans.models.base import Noted, Sourced, is_month, month_field, one_of, unique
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


class LongTermDiscount(Term):
    free_bills = models.PositiveSmallIntegerField(
        _("bills without a basic charge"), help_text=_("0 ends the offer for later contracts.")
    )
    stay_months = models.PositiveSmallIntegerField(_("stay that ends the clawback (months)"))
    for_households = models.BooleanField(_("for households"), default=False)
    for_sole_proprietors = models.BooleanField(_("for sole proprietors"), default=False)
    for_corporations = models.BooleanField(_("for corporations"), default=True)
    frees_minimum_charge = models.BooleanField(_("also frees a minimum charge"), default=False)

    class Meta(Term.Meta):
        verbose_name = _("long-term discount")
        verbose_name_plural = _("long-term discounts")
        default_related_name = "long_term_discounts"
        constraints = [
            *Term.Meta.constraints,
            unique("plan", "from_start"),
            models.CheckConstraint(
                name="longtermdiscount_fits_the_stay", condition=Q(free_bills__lte=F("stay_months"))
            ),
        ]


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
