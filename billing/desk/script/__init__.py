"""What staff read aloud. A call is held in Japanese, so these sentences are not translated messages."""

from django.utils import translation

from billing.desk import cooling_off
from billing.desk.offer import Offer
from billing.desk.script import call, estimate
from billing.wording.facts import discount, fees, leaving, prices
from billing.wording.facts.cooling_off import say_cooling_off


def script(offer: Offer) -> dict[str, list[str]]:
    """Paragraphs by the checklist group that they cover."""
    terms, may_withdraw = offer.terms, cooling_off.applies(offer.query.customer)
    with translation.override("ja"):
        groups = {
            "opening": [call.greeting(offer), call.parties(offer)],
            "prices": [
                call.conditions(offer),
                estimate.unit_prices(offer),
                estimate.estimate(offer),
                estimate.against_baseline(offer),
                prices.say_moves(terms, offer.moves, offer.capacity_fee),
                estimate.worst_case(offer),
                prices.say_deferral(terms),
                fees.say_upfront_fee(terms),
                fees.say_add_ons(terms),
                discount.say_discount(terms),
            ],
            "term": [
                leaving.say_term(terms),
                leaving.say_cancellation(terms),
                discount.say_clawback(terms),
                leaving.say_notice(terms),
                leaving.say_other_endings(terms),
            ],
            "supply": [call.start(offer), call.grid(offer)],
            "closing": [
                call.payment(offer),
                call.old_supplier(offer),
                call.applying(offer),
                say_cooling_off(applies=may_withdraw, is_regulated=offer.is_regulated),
            ],
        }
        return {group: list(filter(None, map("".join, paragraphs))) for group, paragraphs in groups.items()}
