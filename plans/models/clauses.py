"""What a retailer's documents state, in our own words."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.db.models.signals import pre_delete
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from billing.engine.clauses import LEGAL_ITEMS, SLOT, Slot, Topic, When
from plans.models.base import Sourced, one_of, unique
from plans.models.sellers import Plan, Retailer

TOPIC_NAMES = {
    Topic.CONTACT.value: pgettext_lazy("clause", "Contact"),
    Topic.ZERO_USE.value: pgettext_lazy("clause", "A month without use"),
    Topic.MARKET_ADJUSTMENT.value: pgettext_lazy("clause", "Market adjustment"),
    Topic.ADJUSTMENT_REVISION.value: pgettext_lazy("clause", "Revision of the adjustments"),
    Topic.REFUND_CARRY_OVER.value: pgettext_lazy("clause", "A refund above the bill"),
    Topic.CAPACITY_FEE.value: pgettext_lazy("clause", "Capacity fee"),
    Topic.TRUE_UP.value: pgettext_lazy("clause", "Capacity fee true-up"),
    Topic.PAYMENT_METHODS.value: pgettext_lazy("clause", "Ways to pay"),
    Topic.KONBINI.value: pgettext_lazy("clause", "Paying at a convenience store"),
    Topic.DUE_DATE.value: pgettext_lazy("clause", "Due date"),
    Topic.FAILED_PAYMENT.value: pgettext_lazy("clause", "A failed payment"),
    Topic.LATE_INTEREST.value: pgettext_lazy("clause", "Paying late"),
    Topic.DEBT_ASSIGNMENT.value: pgettext_lazy("clause", "Assignment of the debt"),
    Topic.PAPER_FEE.value: pgettext_lazy("clause", "Paper bill"),
    Topic.ADD_ON_LIMITS.value: pgettext_lazy("clause", "Conditions of the add-on"),
    Topic.ADD_ON_DROP.value: pgettext_lazy("clause", "Ending the add-on"),
    Topic.LONG_TERM_MID_CONTRACT.value: pgettext_lazy("clause", "Adding the discount later"),
    Topic.LONG_TERM_DROP.value: pgettext_lazy("clause", "Dropping the discount"),
    Topic.CONTRACT_TERM.value: pgettext_lazy("clause", "Term"),
    Topic.STOP_RENEWAL.value: pgettext_lazy("clause", "Stopping a renewal"),
    Topic.EXIT_FEE_WAIVERS.value: pgettext_lazy("clause", "When the cost of leaving is waived"),
    Topic.NOTICE_TO_LEAVE.value: pgettext_lazy("clause", "Notice to leave"),
    Topic.PLAN_CHANGE.value: pgettext_lazy("clause", "Changing plan"),
    Topic.CANCEL_BEFORE_START.value: pgettext_lazy("clause", "Cancelling before supply starts"),
    Topic.INSTALMENTS_ON_LEAVING.value: pgettext_lazy("clause", "Instalments due on leaving"),
    Topic.REFUND_LAPSE.value: pgettext_lazy("clause", "When a refund lapses"),
    Topic.GRID_SETTLEMENT.value: pgettext_lazy("clause", "Settling grid charges"),
    Topic.RETAILER_MAY_END.value: pgettext_lazy("clause", "Ending by the retailer"),
    Topic.PRICE_REVISION.value: pgettext_lazy("clause", "Price revisions"),
    Topic.SUPPLY_START.value: pgettext_lazy("clause", "Start of supply"),
    Topic.CONTRACT_SIZE.value: pgettext_lazy("clause", "Contract size"),
    Topic.VOLTAGE.value: pgettext_lazy("clause", "Voltage and frequency"),
    Topic.METERING.value: pgettext_lazy("clause", "Metering and billing"),
    Topic.WORKS_COSTS.value: pgettext_lazy("clause", "Cost of works"),
    Topic.CUSTOMER_DUTIES.value: pgettext_lazy("clause", "Your duties to the grid"),
    Topic.OLD_RETAILER_COSTS.value: pgettext_lazy("clause", "Leaving your old retailer"),
    Topic.DATA_SHARING.value: pgettext_lazy("clause", "Personal data"),
    Topic.OTHER.value: pgettext_lazy("clause", "Other terms"),
    Topic.COOLING_OFF.value: pgettext_lazy("clause", "Where to send a cooling-off notice"),
    Topic.COOLING_OFF_EFFECT.value: pgettext_lazy("clause", "What cooling off does"),
}
_WHEN_NAMES = {
    When.ALWAYS.value: pgettext_lazy("clause", "Always"),
    When.HOUSEHOLDS.value: pgettext_lazy("clause", "Households only"),
    When.BUSINESSES.value: pgettext_lazy("clause", "Businesses only"),
    When.WITH_DISCOUNT.value: pgettext_lazy("clause", "With an optional discount"),
    When.WITHOUT_DISCOUNT.value: pgettext_lazy(
        "clause", "Where an optional discount is on offer but not taken"
    ),
    When.ADD_ON.value: pgettext_lazy("clause", "With an add-on"),
    When.RENEWAL.value: pgettext_lazy("clause", "Where the term renews"),
    When.EXIT_FEE.value: pgettext_lazy("clause", "Where leaving has a fee"),
    When.MARKET.value: pgettext_lazy("clause", "Where the market adjustment applies"),
    When.PAPER.value: pgettext_lazy("clause", "With a paper bill"),
}


def quotes_known_figures(text: str) -> None:
    if unknown := [name for name in SLOT.findall(text) if name not in list(Slot)]:
        message = _(
            "{%(name)s} is no figure of the retailer's. Remove the braces, or write one of: %(names)s."
        )
        raise ValidationError(
            message, params={"name": unknown[0], "names": " ".join(f"{{{each}}}" for each in Slot)}
        )


class Clause(Sourced):
    retailer = models.ForeignKey(Retailer, models.CASCADE, verbose_name=_("retailer"), related_name="clauses")
    topic = models.CharField(pgettext_lazy("clause", "topic"), max_length=30, choices=TOPIC_NAMES)
    variant = models.CharField(
        pgettext_lazy("clause", "variant"),
        max_length=40,
        blank=True,
        help_text=_("Any short name, needed only for a retailer's second clause on one topic."),
    )
    plans = models.ManyToManyField(
        Plan,
        verbose_name=_("only for these plans"),
        related_name="clauses",
        blank=True,
        help_text=_("Choose none for all of the retailer's plans."),
    )
    applies = models.CharField(
        _("when it applies"), max_length=20, choices=_WHEN_NAMES, default=When.ALWAYS.value
    )
    item = models.PositiveSmallIntegerField(
        _("legal item that it answers"),
        validators=[MinValueValidator(LEGAL_ITEMS[0]), MaxValueValidator(LEGAL_ITEMS[-1])],
        help_text=_("Its number in the desk's checklist. It is read out on that item's page."),
    )
    text = models.TextField(
        pgettext_lazy("clause", "text"),
        validators=[quotes_known_figures],
        help_text=_(
            "In Japanese. {notice}, {renewal_notice}, {termination_notice} and {late_interest} "
            "stand for the retailer's figures."
        ),
    )
    text_en = models.TextField(
        pgettext_lazy("clause", "text, in English"), blank=True, validators=[quotes_known_figures]
    )
    spoken = models.CharField(
        pgettext_lazy("clause", "as said on a call"),
        max_length=150,
        blank=True,
        validators=[quotes_known_figures],
        help_text=_(
            "Short, in Japanese. If blank, the text is read out only where the law requires the topic."
        ),
    )

    class Meta(Sourced.Meta):
        verbose_name = _("clause")
        verbose_name_plural = _("clauses")
        ordering = ["retailer", "item", "topic", "variant"]
        constraints = [
            *Sourced.Meta.constraints,
            unique("retailer", "topic", "variant"),
            one_of("topic", TOPIC_NAMES),
            one_of("applies", _WHEN_NAMES),
            models.CheckConstraint(
                name="clause_item_is_legal", condition=Q(item__range=(LEGAL_ITEMS[0], LEGAL_ITEMS[-1]))
            ),
        ]

    def __str__(self) -> str:
        return f"{self.retailer} {self.get_topic_display()} {self.variant}".strip()

    @property
    def has_its_figures(self) -> bool:
        """A clause that quotes a figure which its retailer lacks is never told."""
        retailer = self.retailer
        figures: dict[str, object] = {
            Slot.NOTICE: retailer.notice_days if retailer.notice_months is None else retailer.notice_months,
            Slot.RENEWAL_NOTICE: retailer.renewal_notice_days,
            Slot.TERMINATION_NOTICE: retailer.termination_notice_months,
            Slot.LATE_INTEREST: retailer.late_interest_percent,
        }
        return all(figures.get(slot) is not None for slot in SLOT.findall(self.text))


@receiver(pre_delete, sender=Plan)
def _go_with_their_last_plan(instance: Plan, **_signal: Any) -> None:
    """Left without a plan, a clause would hold for all of the retailer's."""
    for clause in instance.clauses.all():
        clause.plans.remove(instance)
        if not clause.plans.exists():
            clause.delete()
