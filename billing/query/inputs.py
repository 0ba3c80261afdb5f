"""The query's fields, with their labels and help. `QueryForm` checks them against each other."""

from django import forms
from django.utils.translation import gettext_lazy as _

from billing.engine.codes import AddOnChoice, Customer, Payment
from billing.engine.query import LONGEST_STAY
from billing.query.fields import (
    MAX_UNIT_PRICE,
    MAX_YEN,
    YEN,
    YEN_PER_KWH,
    FlagField,
    MonthField,
    NumberField,
    OptionField,
    TiersField,
    TypedField,
    UsageField,
)
from billing.query.paid import PaidField
from billing.wording import labels

_BASIC = _("Basic or minimum charge (yen a month)")
_ENERGY = _("Energy price (yen per kWh)")
_ENERGY_HELP = _(
    "One price, like 31.5, or tiers: 120:29.85,300:36.45,40.54 is 29.85 yen up to 120 kWh, "
    "36.45 up to 300 kWh and 40.54 beyond."
)
_ADJUSTMENT = _("Adjustment (yen per kWh)")


class QueryFields(forms.Form):
    postal_code = TypedField(label=_("Postal code"), input_mode="numeric")
    area = OptionField(label=_("Area"))
    contract = OptionField(labels.CONTRACTS, label=_("Contract type"))
    size = TypedField(label=_("Contract size"))
    kwh = UsageField(label=_("Usage (kWh a month)"))
    kwh_month = NumberField(1, 12, units=("月", "月分"), whole=True, label=_("Bill month"))
    yen = NumberField(
        0,
        MAX_YEN,
        units=YEN,
        whole=True,
        label=_("Amount billed (yen)"),
        help_text=_("Leave the usage blank and choose the bill month: we work out the kWh."),
    )
    fill = OptionField(
        {"seasonal": _("By season, like a household"), "flat": _("The same every month")},
        initial="seasonal",
        label=_("Months not given"),
        help_text=_("A shop or an office whose usage hardly changes can choose the same every month."),
    )

    customer = OptionField(labels.CUSTOMERS, initial=Customer.HOUSEHOLD, label=_("Customer type"))
    start = TypedField(label=_("Start month"))
    months = NumberField(
        1,
        LONGEST_STAY,
        units=("か月", "ヶ月", "ヵ月", "カ月", "months"),
        whole=True,
        initial=36,
        label=_("Length of stay (months)"),
    )
    long_term = FlagField(
        label=_("Take the long-term discount"),
        help_text=_(
            "For businesses: no basic charge at first, but all of it is paid back if you leave early."
        ),
    )

    add_ons = OptionField(
        {
            AddOnChoice.BUNDLED: _("Keep those that come with the plan"),
            AddOnChoice.NONE: _("Drop them all"),
            AddOnChoice.ALL: _("Take them all"),
        },
        initial=AddOnChoice.BUNDLED,
        label=_("Add-ons"),
        help_text=_("Monthly services sold with a plan. Most are free at first and then start to cost."),
    )
    payment = OptionField(
        {
            Payment.CARD: _("Credit card"),
            Payment.TRANSFER: _("Direct debit"),
            Payment.KONBINI: _("Convenience store"),
        },
        initial=Payment.CARD,
        label=_("Payment method"),
        help_text=_("Direct debit can bring a discount, and a convenience store slip a fee."),
    )
    paper = FlagField(label=_("Paper bills"), help_text=_("Bills by post can cost a fee each month."))
    waived = FlagField(
        label=_("The cancellation cost is waived"),
        help_text=_(
            "When you rebuild and stay on, or leave through no fault of your own. A clawback remains."
        ),
    )
    reading_day = NumberField(
        1,
        28,
        units=("日",),
        whole=True,
        initial=15,
        label=_("Meter-reading day"),
        help_text=_("The day of the month on which your meter is read, from 1 to 28."),
    )
    scenario = OptionField(
        label=_("Future prices"),
        help_text=_("Which past market and fuel prices stand in for the months that have not happened."),
    )

    current_basic = NumberField(0, MAX_YEN, units=YEN, label=_BASIC)
    current_energy = TiersField(label=_ENERGY, help_text=_ENERGY_HELP)
    current_adjustment = NumberField(
        -MAX_UNIT_PRICE,
        MAX_UNIT_PRICE,
        units=YEN_PER_KWH,
        label=_ADJUSTMENT,
        help_text=_("Fuel and other adjustments together. Blank takes the regulated fuel adjustment."),
    )
    current_exit_fee = NumberField(
        0,
        MAX_YEN,
        units=YEN,
        whole=True,
        label=_("Its exit fee (yen)"),
        help_text=_("Added to the total of every plan that you would switch to."),
    )
    current_plan = TypedField(label=_("The plan that you are on"), input_mode="text")
    current_start = MonthField(label=_("Month in which its supply began"))
    current_long_term = TypedField(label=_("Its long-term discount"), input_mode="text")
    paid = PaidField(label=_("Bills that you paid"))
    offer_plan = OptionField(label=_("Plan that you were offered"))
    offer_basic = NumberField(0, MAX_YEN, units=YEN, label=_BASIC)
    offer_energy = TiersField(label=_ENERGY, help_text=_ENERGY_HELP)
    offer_adjustment = NumberField(
        -MAX_UNIT_PRICE,
        MAX_UNIT_PRICE,
        units=YEN_PER_KWH,
        label=_ADJUSTMENT,
        help_text=_(
            "Stands for the adjustments and capacity fee that we do not know. A known formula is kept."
        ),
    )

    plan = forms.Field(required=False, widget=forms.MultipleHiddenInput, label=_("Plans"))
    detail = FlagField(label=_("Add each bill's lines"))
