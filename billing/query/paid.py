"""Past bills as a customer types them, and the slips that they invite."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from billing.engine import PaidBill
from billing.engine.money import round_to_whole
from billing.engine.months import Month, calendar_month, from_label
from billing.engine.usage import MAX_KWH
from billing.query.fields import KWH, MAX_YEN, YEN, read_month
from billing.wording import labels
from plans.parsing import normalise, parse_number

EARLIEST_BILL = from_label("2024-05")
MOST_BILLS = 12
# In yen per kWh. A wider gap to our prices is more likely a slip than a tariff.
WIDEST_MARGIN = 40


class PaidField(forms.Field):
    """`2026-09:412:14830`, repeated. An error's `params` say which `position` and `part` is at fault."""

    widget = forms.MultipleHiddenInput

    def __init__(self, **options: Any) -> None:
        super().__init__(required=False, **options)

    def to_python(self, value: Any) -> tuple[PaidBill, ...]:
        texts = [normalise(str(each)) for each in ([value] if isinstance(value, str) else value or [])]
        bills, errors = [], []
        for position, text in enumerate(filter(None, texts)):
            try:
                bills.append(_read_bill(text, position))
            except ValidationError as error:
                errors.append(error)
        if errors:
            raise ValidationError(errors)
        if len(bills) > MOST_BILLS:
            raise ValidationError(_("Give twelve bills at most: keep the latest."))
        return tuple(bills)


def _fault(message: str, position: int, part: str) -> ValidationError:
    # Django fills `params` into the message, which may quote what was typed.
    return ValidationError(message.replace("%", "%%"), params={"position": position, "part": part})


def _read_bill(text: str, position: int) -> PaidBill:
    parts = [part.strip() for part in text.split(":")]
    if len(parts) != 3:
        raise _fault(_("Write a bill as its month, kWh and yen, like 2026-09:412:14830."), position, "month")
    if not parts[0]:
        raise _fault(_("Enter the month of this bill, like 2026-09."), position, "month")
    try:
        month = read_month(parts[0])
    except ValidationError as error:
        raise _fault(error.messages[0], position, "month") from None
    kwh, yen, name = parse_number(parts[1], KWH), parse_number(parts[2], YEN), labels.month(month)
    if kwh is not None and yen is not None and 0 < yen < kwh:
        message = _(
            "The bill of %s has more kWh than yen. They may be swapped: the usage comes first, then "
            "the amount."
        )
        raise _fault(message % name, position, "kwh")
    if kwh is None or not 0 <= kwh <= MAX_KWH:
        message = _("Enter the usage on the bill of %(month)s, as a number from 0 to %(most)s kWh.")
        raise _fault(message % {"month": name, "most": labels.number(MAX_KWH)}, position, "kwh")
    if yen is None or yen % 1 or not 0 <= yen <= MAX_YEN:
        message = _("Enter the amount of the bill of %(month)s, in whole yen up to %(most)s.")
        raise _fault(message % {"month": name, "most": labels.number(MAX_YEN)}, position, "yen")
    return PaidBill(month, round_to_whole(kwh), int(yen))


def month_faults(
    bills: Sequence[PaidBill], this_month: Month, contract_start: Month | None
) -> list[ValidationError]:
    faults = []
    for position, bill in enumerate(bills):
        if bill.month > this_month:
            message = _("The bill of %(month)s has not come yet. Give one up to %(limit)s.")
            limit = this_month
        elif contract_start is not None and bill.month <= contract_start:
            message = _(
                "The bill of %(month)s is from before this contract. Give one from %(limit)s on, or "
                "correct the contract's start."
            )
            limit = max(contract_start + 1, EARLIEST_BILL)
        elif bill.month < EARLIEST_BILL:
            message, limit = (
                _("The bill of %(month)s is older than our prices. Give one from %(limit)s on."),
                EARLIEST_BILL,
            )
        elif any(earlier.month == bill.month for earlier in bills[:position]):
            message, limit = (
                _("There are two bills for %(month)s. Remove one, or correct its month."),
                bill.month,
            )
        else:
            continue
        faults.append(
            _fault(
                message % {"month": labels.month(bill.month), "limit": labels.month(limit)}, position, "month"
            )
        )
    return faults


def known_months(bills: Sequence[PaidBill]) -> dict[int, int]:
    """The kWh of the latest bill in each calendar month."""
    return {calendar_month(bill.month): bill.kwh for bill in sorted(bills, key=lambda bill: bill.month)}
