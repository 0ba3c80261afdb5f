"""What staff read aloud. A call is held in Japanese, so these sentences are not translated messages."""

from django.utils import translation

from billing.desk.offer import Offer
from billing.desk.script import call, prices, terms


def script(offer: Offer) -> dict[str, list[str]]:
    """Paragraphs by the checklist group that they cover."""
    groups = {
        "opening": [call.greeting, call.parties],
        "prices": [
            call.conditions,
            prices.unit_prices,
            prices.estimate,
            prices.against_baseline,
            prices.moves,
            prices.worst_case,
            prices.deferral,
            terms.upfront_fee,
            terms.add_ons,
            terms.discount,
        ],
        "term": [terms.term, terms.cancellation, terms.clawback, terms.notice, terms.other_endings],
        "supply": [call.start, call.grid],
        "closing": [call.payment, call.old_supplier, call.applying, call.cooling_off_period],
    }
    with translation.override("ja"):
        return {
            group: [text for paragraph in paragraphs if (text := "".join(paragraph(offer)))]
            for group, paragraphs in groups.items()
        }
