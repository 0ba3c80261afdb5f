"""All of a plan's fees and terms in plain words, for its page and the admin's preview."""

from django.utils.translation import gettext as _

from billing.catalogue import current_catalogue
from billing.engine.clauses import Topic
from billing.engine.codes import Audience
from billing.engine.months import from_label
from billing.wording import clauses
from billing.wording.facts import Fact, Terms, discount, fees, leaving, prices
from billing.wording.facts.cooling_off import cooling_off
from plans.models import TOPIC_NAMES

_TOLD_WITH_FIGURES = {
    Topic.CAPACITY_FEE,
    Topic.CONTRACT_TERM,
    Topic.KONBINI,
    Topic.PAPER_FEE,
    Topic.NOTICE_TO_LEAVE,
    Topic.LATE_INTEREST,
    Topic.COOLING_OFF,
}


def plan_summary(slug: str, start: str) -> list[Fact]:
    """What holds for a contract whose supply starts in `start` (`YYYY-MM`), in the active language."""
    catalogue = current_catalogue()
    plan = catalogue.plans[slug]
    terms, withdrawing = (
        Terms.for_anyone(plan, from_label(start)),
        cooling_off(applies=plan.audience != Audience.BUSINESS),
    )
    if any(area.baseline == slug for area in catalogue.areas.values()):
        # The statute exempts some regulated supply, so we promise nothing.
        withdrawing = Fact(withdrawing.label, _("Unknown: ask before you sign."))
    facts = [
        prices.moves(terms, catalogue),
        prices.capacity(terms, catalogue),
        fees.upfront_fee(terms),
        leaving.term(terms),
        leaving.cancellation(terms),
        *discount.summary(terms),
        *(
            fees.add_on(terms, each)
            for each in sorted(terms.contract.add_ons_offered, key=lambda each: each.name)
        ),
        prices.deferral(terms),
        *fees.billing_fees(terms, catalogue),
        leaving.notice(terms),
        fees.late_interest(terms),
        withdrawing,
        clauses.fact(terms, Topic.COOLING_OFF, str(TOPIC_NAMES[Topic.COOLING_OFF])),
        *clauses.facts(terms, but=_TOLD_WITH_FIGURES),
    ]
    return [fact for fact in facts if fact]
