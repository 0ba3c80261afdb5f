"""What the customers lose and gain, said once for all who fare alike."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from billing.engine import Cost
from billing.engine.catalogue import Plan
from billing.engine.codes import Omission, Reason
from billing.engine.cost import MINOR_OMISSIONS
from billing.engine.money import ZERO, cut_to_yen
from billing.engine.verdict import doubts
from billing.review import words
from billing.review.visits import Total, Visit
from billing.wording import labels
from plans.changes.alerts import Alert, Limits, Topic
from plans.changes.large_moves import percent


@dataclass(frozen=True)
class _Fact:
    text: str
    plan: Plan | None = None


def alerts(visits: list[Visit], limits: Limits) -> list[Alert]:
    by_topic = {
        Topic.LOSS: [*_told(visits, _lost_footing), *_told(visits, _lost_plans)],
        Topic.FIGURE: _odd_totals([total for visit in visits for total in visit.totals], limits),
        Topic.VERDICT: _verdicts(visits),
    }
    return [Alert(topic, text) for topic, texts in by_topic.items() for text in texts]


def news(visits: list[Visit]) -> list[str]:
    """What changes for them, and needs no tick."""
    return _told(visits, _gained)


def _told(visits: list[Visit], facts_of: Callable[[Visit], Iterator[_Fact]]) -> list[str]:
    met: dict[str, list[Visit]] = defaultdict(list)
    plans: dict[str, list[Plan]] = defaultdict(list)
    for visit in visits:
        for fact in facts_of(visit):
            met[fact.text].append(visit)
            plans[fact.text] += [fact.plan] if fact.plan else []
    lines = []
    for text, own in met.items():
        named = words.some(map(words.plan, dict.fromkeys(plans[text])), 2)
        said = f"{text}: {named}" if named else text
        lines.append(f"{said} ({words.places(own)} / {words.starts(own)})")
    return lines


def _lost_footing(visit: Visit) -> Iterator[_Fact]:
    before, after = visit.before, visit.after
    old, new = before.baseline_plan, after.baseline_plan
    if before.costing and not after.costing:
        yield _Fact(_("Customers with this contract can no longer get any answer"))
    elif before.baseline and not after.baseline:
        yield _Fact(_("There is no regulated plan left to compare with, so no saving is shown"))
    elif before.baseline and old and new and old.slug != new.slug:
        yield _Fact(_("Savings are told from another plan"), new)


def _lost_plans(visit: Visit) -> Iterator[_Fact]:
    for plan in visit.plans if visit.after.costing else []:
        old, new = visit.before.offer(plan.slug), visit.after.offer(plan.slug)
        if old is None or _is_first_table_without_the_size(visit, plan):
            continue
        if new is None:
            lost_both = _("Loses its prices, and is no longer offered")
            is_unpriced = old.has_own_prices and visit.after.refusal(plan.slug) in (
                Reason.NO_PRICES,
                Reason.SIZE,
            )
            yield _Fact(lost_both if is_unpriced else _("Is no longer offered"), plan)
        elif old.has_own_prices and not new.has_own_prices:
            yield _Fact(_("Loses its prices"), plan)
        elif unknown := _newly_unknown(old, new):
            if old.is_rankable and not MINOR_OMISSIONS.issuperset(unknown):
                message = _("Loses its rank, as this becomes unknown (%(charges)s)")
            else:
                message = _("The total leaves out a charge that becomes unknown (%(charges)s)")
            # A stand-in's total follows the regulated plan, whose loss is told already.
            if new.has_own_prices or plan.slug in visit.reach.plans:
                yield _Fact(message % {"charges": labels.omissions(unknown)}, plan)


def _newly_unknown(old: Cost, new: Cost) -> tuple[Omission, ...]:
    """A plan that gets prices of its own gives up a borrowed fuel line, which was never its own."""
    return tuple(code for code in new.not_included if code not in old.not_included and old.basis == new.basis)


def _is_first_table_without_the_size(visit: Visit, plan: Plan) -> bool:
    """Only borrowed prices go, and few real tables have every amperage."""
    old = visit.before.offer(plan.slug)
    return bool(old and not old.has_own_prices and visit.after.refusal(plan.slug) == Reason.SIZE)


def _gained(visit: Visit) -> Iterator[_Fact]:
    for plan in visit.plans:
        old, new = visit.before.offer(plan.slug), visit.after.offer(plan.slug)
        if _is_first_table_without_the_size(visit, plan):
            yield _Fact(_("Is left out at the amperages that its first table lacks"), plan)
        if new is None:
            continue
        if new.is_rankable and not (old and old.is_rankable):
            yield _Fact(_("Gets a rank"), plan)
        elif new.has_own_prices and not (old and old.has_own_prices):
            message = _("Gets prices, but no rank while this is unknown (%(charges)s)")
            unknown = tuple(code for code in new.not_included if code not in MINOR_OMISSIONS)
            yield _Fact(message % {"charges": labels.omissions(unknown)}, plan)
        elif old is None:
            yield _Fact(_("Is offered, without prices of its own"), plan)
        elif doubts(old) and not doubts(new) and new.is_rankable and plan is not visit.after.baseline_plan:
            yield _Fact(_("Is no longer in doubt, so it can be advised"), plan)


def _verdicts(visits: list[Visit]) -> list[str]:
    met: dict[tuple[str, str], list[Visit]] = defaultdict(list)
    for visit in visits:
        if visit.verdict_changes:
            met[words.verdict(visit.before.verdict), words.verdict(visit.after.verdict)].append(visit)
    return [
        _("From “%(old)s” to “%(new)s”") % {"old": old, "new": new}
        + f" ({words.some(map(words.customer, own), 1)} / {words.starts(own)})"
        for (old, new), own in sorted(met.items(), key=lambda item: -len(item[1]))
    ]


def _odd_totals(totals: list[Total], limits: Limits) -> list[str]:
    """Each plan once, by the customer who feels it most, and today if it is felt today."""
    lines: dict[str, str] = {}
    for total in sorted(totals, key=lambda total: (total.visit.is_today, total.weight), reverse=True):
        if total.plan.slug not in lines and (text := _odd(total, limits)):
            lines[total.plan.slug] = f"{words.plan(total.plan)}: {text} ({words.customer(total.visit)})"
    return list(lines.values())


def _odd(total: Total, limits: Limits) -> str:
    old, new, regulated = total.before, total.after, total.visit.after.baseline
    if new is None or new.total is None:
        return ""
    if total.is_like_for_like and old and old.total is not None:
        if limits.is_large(old.total, new.total):
            return _("the total moves from %(old)s to %(new)s, by %(percent)s") % _pair(old.total, new.total)
    elif new.has_own_prices and regulated and regulated.total:
        own, usual = _unit_charges(new), _unit_charges(regulated)
        if not (old and old.has_own_prices) and limits.is_far(own, usual):
            message = _("its basic and energy charges come to %(new)s, %(percent)s on the regulated %(old)s")
            return message % _pair(usual, own)
        # A market adjustment alone can add half to a bill, so the band is counted from that far up.
        ceiling = regulated.total * (100 + limits.wide_band_percent) // 100
        if new.is_rankable and limits.is_far(new.total, regulated.total, ceiling):
            message = _("the total comes to %(new)s, %(percent)s on the regulated %(old)s")
            return message % _pair(regulated.total, new.total)
    return ""


def _pair(old: int, new: int) -> dict[str, str]:
    return {"old": labels.yen(old), "new": labels.yen(new), "percent": percent(old, new)}


def _unit_charges(cost: Cost) -> int:
    charges = cost.ledger.charges if cost.ledger else {}
    return cut_to_yen(sum((*charges["basic"].amounts, *charges["energy"].amounts), ZERO))
