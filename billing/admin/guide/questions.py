"""What the path asks, in the words of a disclosure statement."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from billing.admin.guide import rows
from billing.admin.guide.answers import SAME_AS_RETAILER, Answer, Capacity, Free, Fuel
from billing.engine.codes import DiscountKind
from plans.admin.forms import TypedField
from plans.admin.pasting.prices import PlainForm
from plans.models import (
    Area,
    CancellationRule,
    CatalogueModel,
    Discount,
    Parameter,
    Plan,
    Retailer,
    UpfrontFee,
    validation,
)
from plans.parsing import search_key

_YES_NO = {
    Answer.NO: pgettext_lazy("is there one", "No"),
    Answer.YES: pgettext_lazy("is there one", "Yes"),
    Answer.UNKNOWN: pgettext_lazy("is there one", "Unknown"),
}
_WHEN_BLANK = _("Blank means unknown.")


def _question(label: StrOrPromise, choices: Any, **options: Any) -> forms.ChoiceField:
    missing = {"required": _("Choose an answer.")}
    return forms.ChoiceField(
        label=label, choices=choices, widget=forms.RadioSelect, error_messages=missing, **options
    )


def _figure(
    model: type[CatalogueModel], name: str, label: StrOrPromise, hint: StrOrPromise = ""
) -> TypedField:
    return TypedField(model.field(name), label=label, help_text=hint, required=False, initial=None)


def _text(model: type[CatalogueModel], name: str, **options: Any) -> forms.Field:
    options.setdefault("required", False)
    field = model.field(name).formfield(**options)
    assert field is not None
    return field


@dataclass(frozen=True)
class FollowUp:
    """Fields that are asked only after certain answers."""

    question: str
    answers: tuple[str, ...]
    fields: tuple[str, ...]
    required: tuple[str, ...] = ()


class Questions(PlainForm):
    follow_ups: tuple[FollowUp, ...] = ()

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        for each in self.follow_ups:
            if each.question not in self.errors and (given.get(each.question) or "") in each.answers:
                for name in each.required:
                    if name not in self.errors and given[name] in (None, ""):
                        self.add_error(name, _("Your answer above needs this."))
                continue
            for name in each.fields:
                self.errors.pop(name, None)
                given[name] = None
        if not self.errors:
            for name, message in self.faults():
                self.add_error(name if name in self.fields else None, message)
        return given

    def faults(self) -> Iterator[tuple[str, StrOrPromise]]:
        yield from ()


class WhoForm(Questions):
    retailer = forms.ModelChoiceField(
        Retailer.objects.all(),
        label=_("Whose plan is it?"),
        empty_label=_("A new retailer"),
        to_field_name="slug",
        required=False,
    )
    company = _text(Retailer, "name")
    short_name = _text(
        Retailer, "short_name", help_text=_("As the list shows it. Blank takes the company's.")
    )
    areas = forms.ModelMultipleChoiceField(
        Area.objects.all(),
        label=Retailer.field("areas").verbose_name,
        help_text=_("You may leave this blank: the areas in the price list are added."),
        to_field_name="slug",
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    market = _question(
        _("Is there a market adjustment (市場価格調整額, 調達調整費)?"),
        _YES_NO,
        help_text=_(
            "If unknown, the plan is treated as following the market by unknown figures, and is not ranked."
        ),
        required=False,
    )
    market_method = forms.ChoiceField(
        label=_("How it is worked out"),
        choices=[choice for choice in Retailer.Market.choices if choice[0] != Retailer.Market.NONE],
        initial=Retailer.Market.TAXED_AMOUNT,
        required=False,
    )
    market_coefficient = _figure(Parameter, "value", Parameter.Name.MARKET_COEFFICIENT.label, _WHEN_BLANK)
    market_refund_below = _figure(
        Parameter, "value", Parameter.Name.MARKET_REFUND_BELOW.label, _("Yen per kWh")
    )
    market_charge_above = _figure(
        Parameter, "value", Parameter.Name.MARKET_CHARGE_ABOVE.label, _("Yen per kWh")
    )
    capacity = _question(
        _("Is there a capacity fee (容量拠出金, 安定供給維持費) on top of the prices?"),
        {
            Capacity.NO: _YES_NO[Answer.NO],
            Capacity.FLAT: Retailer.Capacity.FLAT.label,
            Capacity.PER_KW: Retailer.Capacity.PER_KW.label,
            Capacity.UNKNOWN: _YES_NO[Answer.UNKNOWN],
        },
        required=False,
    )
    capacity_flat = _figure(Parameter, "value", _("Yen a month, with tax"), _WHEN_BLANK)
    capacity_per_kw = _figure(Parameter, "value", Parameter.Name.CAPACITY_PER_KW.label, _WHEN_BLANK)
    capacity_per_minimum_contract = _figure(Parameter, "value", Parameter.Name.CAPACITY_PER_MINIMUM.label)
    registration_number = _text(Retailer, "registration_number")
    phone = _text(Retailer, "phone")
    terms_url = _text(Retailer, "terms_url", assume_scheme="https")
    notice_days = _figure(Retailer, "notice_days", Retailer.field("notice_days").verbose_name, _WHEN_BLANK)
    sold_by_operator = _text(Retailer, "sold_by_operator")

    follow_ups = (
        FollowUp(
            "retailer",
            ("",),
            ("company", "short_name", "areas", "market", "capacity", *rows.RETAILER_DETAILS),
            required=("company", "market", "capacity"),
        ),
        FollowUp(
            "market", (Answer.YES,), ("market_method", *rows.MARKET_FIGURES), required=("market_method",)
        ),
        FollowUp("capacity", (Capacity.FLAT,), ("capacity_flat",)),
        FollowUp("capacity", (Capacity.PER_KW,), ("capacity_per_kw", "capacity_per_minimum_contract")),
    )

    def faults(self) -> Iterator[tuple[str, StrOrPromise]]:
        given = self.cleaned_data
        if given["retailer"]:
            return
        names = {search_key(given["company"]), search_key(given["short_name"])}
        for other in Retailer.objects.all():
            if names & {search_key(other.name), search_key(other.short_name)}:
                yield "company", _("%(retailer)s is there already. Choose it above.") % {"retailer": other}
        yield from validation.faults(rows.retailer(given)).items()
        for name, value in rows.parameters(given).items():
            yield from (
                (name, text) for text in validation.faults(Parameter(name=name, value=value)).values()
            )
        refund, charge = given.get("market_refund_below"), given.get("market_charge_above")
        if refund is not None and charge is not None and refund > charge:
            yield "market_charge_above", _("This cannot be below the refund threshold.")


class TermsForm(Questions):
    name = _text(Plan, "name", label=_("Plan name"), required=True)
    audience = _question(
        Plan.field("audience").verbose_name, Plan.Audience.choices, initial=Plan.Audience.ANYONE
    )
    condition = _text(Plan, "condition", label=_("Condition for joining, if any"))
    fuel = _question(_("Is there a fuel adjustment (燃料費調整), and has it a cap?"), ())
    upfront = _question(_("Is there a fee on signing up (初回事務手数料)?"), _YES_NO)
    upfront_amount = _figure(UpfrontFee, "amount", _("Fee (yen)"))
    leaving = _question(_("Is there a penalty or fee for leaving (解約違約金, 契約解除料)?"), _YES_NO)
    penalty = _figure(CancellationRule, "penalty", _("Penalty (yen)"))
    admin_fee = _figure(CancellationRule, "admin_fee", _("Admin fee on top, if any (yen)"))
    free = _question(
        _("When is leaving free?"),
        {
            Free.WINDOW: _("In the renewal months of each term"),
            Free.AFTER_TERM: _("Once a minimum period is over"),
            Free.NEVER: pgettext_lazy("leaving is free", "Never"),
        },
        required=False,
    )
    first_term_months = _figure(CancellationRule, "first_term_months", _("Term (months)"))
    window_from = _figure(
        CancellationRule, "window_from", _("Free from its month number"), _("Supply starts in month 1.")
    )
    window_months = _figure(CancellationRule, "window_months", _("For how many months"))
    renewal_months = _figure(
        CancellationRule, "renewal_months", _("Later terms (months)"), _("Blank means the same.")
    )
    discount = _question(
        _("Is there a discount?"),
        {Answer.NO: _("None that is known"), **dict(Discount.field("kind").flatchoices)},
        initial=Answer.NO,
    )
    discount_name = _text(Discount, "name", label=_("Name of the discount"))
    amount = _figure(Discount, "amount", Discount.field("amount").verbose_name)
    first_bill = _figure(
        Discount, "first_bill", _("From bill number"), Discount.field("first_bill").help_text
    )
    last_bill = _figure(Discount, "last_bill", _("To bill number"), Discount.field("last_bill").help_text)
    stay_months = _figure(
        Discount,
        "stay_months",
        _("Paid back on leaving within (months)"),
        Discount.field("stay_months").help_text,
    )
    optional = _text(Discount, "optional")
    terms_source = _text(UpfrontFee, "source", label=_("Source of these terms"), required=True)
    terms_as_of = TypedField(
        UpfrontFee.field("as_of"), widget=forms.TextInput({"class": "month", "placeholder": "YYYY-MM-DD"})
    )

    follow_ups = (
        FollowUp("upfront", (Answer.YES,), ("upfront_amount",), required=("upfront_amount",)),
        FollowUp("leaving", (Answer.YES,), ("penalty", "admin_fee", "free"), required=("penalty", "free")),
        FollowUp("free", (Free.WINDOW, Free.AFTER_TERM), ("first_term_months",), ("first_term_months",)),
        FollowUp(
            "free",
            (Free.WINDOW,),
            ("window_from", "window_months", "renewal_months"),
            required=("window_from", "window_months"),
        ),
        FollowUp(
            "discount",
            tuple(DiscountKind),
            ("discount_name", "amount", "first_bill", "last_bill", "stay_months", "optional"),
            required=("discount_name", "amount"),
        ),
    )

    def __init__(self, *args: Any, retailer: Retailer | None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._retailer = retailer
        choices = {
            Fuel.UNCAPPED: _("Yes: the same as the regulated formula, without the cap"),
            Fuel.REGULATED: _("Yes: the same as the regulated formula, with its cap"),
            Fuel.OWN: _("Yes, by a formula of its own (to enter afterwards)"),
            Fuel.NONE: _YES_NO[Answer.NO],
            Fuel.UNKNOWN: _YES_NO[Answer.UNKNOWN],
        }
        same = {SAME_AS_RETAILER: _("The same as this retailer's other plans")}
        self.fields["fuel"].choices = (same if retailer and retailer.fuel_scheme else {}) | choices  # type: ignore[attr-defined]

    def faults(self) -> Iterator[tuple[str, StrOrPromise]]:
        given = self.cleaned_data
        others = self._retailer.plans.all() if self._retailer else []
        if search_key(given["name"]) in {search_key(plan.name) for plan in others}:
            yield "name", _("This retailer has a plan of that name. Edit that one, or use another name.")
        for row in rows.terms(given):
            for name, text in validation.faults(row).items():
                yield "upfront_amount" if isinstance(row, UpfrontFee) else name, text
        if given["window_from"] and given["window_from"] > given["first_term_months"] + 1:
            yield "window_from", _("This lies beyond the term. Count from the month in which supply starts.")
