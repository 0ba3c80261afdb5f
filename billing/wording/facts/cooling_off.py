"""Cooling-off after a phone sale (特定商取引法 24条). It protects households only.

The right is the statute's. Where and how to send the notice is each retailer's clause.
"""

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
    return Fact(
        label, lead, _("The day you receive the statutory document is day 1."), business, source=_STATUTE
    )


def say_cooling_off(*, applies: bool, is_regulated: bool) -> Iterator[str]:
    if not applies:
        yield "事業用のご契約ですので、クーリング・オフはできません。"
        return
    yield f"契約書面を受け取った日を含めて{DAYS}日間は、無条件でクーリング・オフができます。"
    if is_regulated:
        yield "ただし、規制料金は対象外のことがあります。"
