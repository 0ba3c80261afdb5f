"""Which of a retailer's clauses hold for one contract, and how they read. The words themselves are data."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from billing.engine import Query
from billing.engine.catalogue import Plan, Retailer
from billing.engine.clauses import REQUIRED, SLOT, Clause, Slot, Topic, When, lacking
from billing.engine.codes import AddOnKind, Customer
from billing.engine.contract import contract_for
from billing.engine.figures import Source
from billing.wording import labels
from billing.wording.facts.terms import Fact, Terms
from plans.formatting import days, months, number, sentences
from plans.models import TOPIC_NAMES

_ORDER = {topic: position for position, topic in enumerate(Topic)}
# Each figure on a retailer's row: its legal item, and how it is said where no clause words it.
_FIGURES = {
    Topic.LATE_INTEREST: (15, "遅れると、年{late_interest}パーセントの利息が付くことがあります。"),
    Topic.STOP_RENEWAL: (18, "更新しない場合は、満了の{renewal_notice}前までにご連絡ください。"),
    Topic.NOTICE_TO_LEAVE: (19, "変更や解約は、窓口で承ります。解約のご連絡は{notice}前までです。"),
    Topic.RETAILER_MAY_END: (23, "電力会社からは、{termination_notice}前の通知で解約することがあります。"),
}


@dataclass(frozen=True)
class Told:
    """A clause with the retailer's figures filled in. `text` is in the active language."""

    topic: Topic
    item: int
    text: str
    spoken: str
    source: Source | None

    @property
    def label(self) -> str:
        return str(TOPIC_NAMES[self.topic])


def notice_period(retailer: Retailer) -> str:
    """Blank where it is unknown."""
    if retailer.notice_months is not None:
        return months(retailer.notice_months)
    return "" if retailer.notice_days is None else days(retailer.notice_days)


def _figure(retailer: Retailer, slot: str) -> str:
    renewal, ending, interest = (
        retailer.renewal_notice_days,
        retailer.termination_notice_months,
        retailer.late_interest_percent,
    )
    match slot:
        case Slot.NOTICE:
            return notice_period(retailer)
        case Slot.RENEWAL_NOTICE if renewal is not None:
            return days(renewal)
        case Slot.TERMINATION_NOTICE if ending is not None:
            return months(ending)
        case Slot.LATE_INTEREST if interest is not None:
            return number(interest)
        case _:
            return ""


def _filled(retailer: Retailer, text: str) -> str:
    """Blank where it quotes a figure that is unknown."""
    figures = {slot: _figure(retailer, slot) for slot in SLOT.findall(text)}
    return SLOT.sub(lambda found: figures[found[1]], text) if all(figures.values()) else ""


def from_figure(retailer: Retailer, topic: Topic) -> str:
    """All that a figure on the retailer's row says by itself. Blank where there is none."""
    match topic:
        case Topic.NOTICE_TO_LEAVE if 0 in (retailer.notice_days, retailer.notice_months):
            return _("No notice is needed.")
        case Topic.NOTICE_TO_LEAVE if period := notice_period(retailer):
            return _("Tell the retailer %(period)s before you leave.") % {"period": period}
        case Topic.STOP_RENEWAL if period := _figure(retailer, Slot.RENEWAL_NOTICE):
            return _("To stop a renewal, say so %(period)s before the term ends.") % {"period": period}
        case Topic.RETAILER_MAY_END if period := _figure(retailer, Slot.TERMINATION_NOTICE):
            message = _("The retailer may itself end the contract by telling you %(period)s ahead.")
            return message % {"period": period}
        case Topic.LATE_INTEREST if percent := _figure(retailer, Slot.LATE_INTEREST):
            return _("Interest of %(percent)s%% a year may be charged.") % {"percent": percent}
        case _:
            return ""


def _holds(terms: Terms, when: When) -> bool:
    """A plan's page is for anyone, so it tells both sides of whatever a customer chooses."""
    contract, query, for_anyone = terms.contract, terms.query, terms.audience is not None
    has_discount = any(each.optional for each in contract.discounts)
    match when:
        case When.HOUSEHOLDS:
            return terms.is_for_households
        case When.BUSINESSES:
            return for_anyone or not terms.is_for_households
        case When.WITH_DISCOUNT:
            return has_discount
        case When.WITHOUT_DISCOUNT:
            offered = any(each.optional for each in contract.discounts_offered)
            return has_discount if for_anyone else offered and not has_discount
        case When.ADD_ON:
            offered_add_ons = contract.add_ons_offered
            return any(
                for_anyone or each.kind != AddOnKind.OPTIONAL or each in contract.add_ons
                for each in offered_add_ons
            )
        case When.RENEWAL:
            return terms.renews
        case When.EXIT_FEE:
            return contract.cancellation_fee != 0
        case When.MARKET:
            return terms.retailer.is_market_linked(query.area)
        case When.PAPER:
            return for_anyone or query.paper
        case _:
            return True


def _rows(terms: Terms, topics: Container[Topic]) -> Iterator[Clause]:
    for clause in terms.retailer.clauses:
        if (
            clause.topic in topics
            and clause.covers(terms.plan)
            and _holds(terms, clause.when)
            and _filled(terms.retailer, clause.text.ja)
        ):
            yield clause


def told(terms: Terms, topics: Container[Topic] = _ORDER) -> list[Told]:
    """In the order of their topics. A bare figure counts only where no clause says which plans it is for."""
    retailer, found = terms.retailer, []
    for row in _rows(terms, topics):
        spoken = row.spoken or (row.text.ja if row.topic in (*REQUIRED, Topic.OTHER) else "")
        text = _filled(retailer, labels.note(row.text)) or _filled(retailer, row.text.ja)
        found.append(Told(row.topic, row.item, text, _filled(retailer, spoken), row.source))
    worded = {clause.topic for clause in retailer.clauses}
    for topic, (item, spoken) in _FIGURES.items():
        applies = topic in topics and topic not in worded and (terms.renews or topic != Topic.STOP_RENEWAL)
        if applies and (text := from_figure(retailer, topic)):
            found.append(Told(topic, item, text, _filled(retailer, spoken), retailer.source))
    return sorted(found, key=lambda each: _ORDER[each.topic])


def text(terms: Terms, topic: Topic) -> str:
    return sentences(*(each.text for each in told(terms, [topic])))


def source(terms: Terms, topic: Topic) -> Source | None:
    return next((row.source for row in _rows(terms, [topic])), None)


def fact(terms: Terms, topic: Topic, label: str) -> Fact | None:
    stated = source(terms, topic)
    return Fact(label, text(terms, topic), source=stated) if stated else None


def facts(terms: Terms, but: Container[Topic]) -> Iterator[Fact]:
    """One for each topic and source."""
    grouped: dict[tuple[str, Source | None], list[str]] = {}
    for each in told(terms):
        if each.topic not in but:
            grouped.setdefault((each.label, each.source), []).append(each.text)
    for (label, stated), texts in grouped.items():
        yield Fact(label, sentences(*texts), source=stated, is_minor=True)


def is_borrowed(terms: Terms, topic: Topic) -> bool:
    """Whether the retailer states this for other plans alone."""
    covered = [clause.covers(terms.plan) for clause in terms.retailer.clauses if clause.topic == topic]
    return bool(covered) and not any(covered)


def assumed(unsure: Fact, why: str) -> Fact:
    stated = unsure.source._replace(assumed=True) if unsure.source else None
    return replace(unsure, detail=sentences(unsure.detail, why), source=stated)


def marked(terms: Terms, topic: Topic, figure: Fact) -> Fact:
    """A retailer has one row of figures, though its documents may give them for only some plans."""
    if not is_borrowed(terms, topic):
        return figure
    return assumed(figure, _("This is stated for the retailer's other plans only. We assume the same here."))


def missing(terms: Terms) -> list[Topic]:
    """What the law has a seller explain, and no clause of this plan answers."""
    stated = {row.topic for row in _rows(terms, REQUIRED)}
    return lacking(stated, for_households=terms.is_for_households, renews=terms.renews)


def beside_plan(plan: Plan, query: Query) -> list[str]:
    """What a comparison says of a plan's add-ons, above all that this customer cannot use one."""
    if not plan.add_ons:
        return []
    terms = Terms(plan.retailer, query, contract_for(plan, query), plan.scheme, plan=plan.slug)
    return [each.text for each in told(terms, (Topic.ADD_ON_LIMITS, Topic.ADD_ON_DROP))]


def closed_to(plan: Plan, query: Query) -> list[str]:
    """The names of the add-ons that this customer cannot use."""
    offered = (versions.at(query.start) for versions in plan.add_ons)
    closed = [each for each in offered if each and each.households_only and each.kind != AddOnKind.ENDED]
    return [] if query.customer == Customer.HOUSEHOLD else [each.name for each in closed]
