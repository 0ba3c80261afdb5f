"""Cooling-off after a phone sale (特定商取引法 24条). It protects households only."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.engine.figures import Source
from billing.wording.facts.terms import Fact
from plans.formatting import days

# The day on which the statutory document is received is the first.
DAYS = 8
_STATUTE = Source("cooling_off", "特定商取引法 9条・24条")


def cooling_off(*, applies: bool) -> Fact:
    label, business = pgettext("summary", "Cooling-off"), _("It does not apply to a contract for a business.")
    if not applies:
        return Fact(label, business, source=_STATUTE)
    lead = _("After a phone or door-to-door sale, a household can withdraw for free within %s.") % days(DAYS)
    detail = _(
        "The day you receive the statutory document is day 1. Send notice in writing or electronically."
    )
    return Fact(label, lead, detail, business, source=_STATUTE)


def say_cooling_off(*, applies: bool, is_regulated: bool) -> Iterator[str]:
    if applies:
        yield "お申し込みの後でも、クーリング・オフができます。"
        yield f"法律で定められた書面を受け取った日を1日目として{DAYS}日目までに、"
        yield "書面かメールなどでお知らせいただければ、理由を問わず、費用なしで取り消せます。"
        if is_regulated:
            yield "ただし、規制料金のプランは対象外となることがありますので、書面でご確認ください。"
    else:
        yield "事業のためのご契約ですので、クーリング・オフはできません。よくご確認のうえ、お決めください。"
