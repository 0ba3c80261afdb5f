"""Clauses that the law has a seller explain, and that a plan which the operator sells lacks."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _

from billing.engine.clauses import REQUIRED, Topic, lacking
from plans.health.finding import Finding, Link, OnSale, add_url
from plans.models import TOPIC_NAMES, CancellationRule, Clause, Plan, Retailer


def findings(on_sale: OnSale) -> Iterator[Finding]:
    stated: dict[tuple[int, int | None], set[str]] = defaultdict(set)
    for clause in Clause.objects.select_related("retailer").prefetch_related("plans"):
        if clause.has_its_figures:
            named: list[int | None] = [plan.pk for plan in clause.plans.all()]
            for plan_id in named or [None]:
                stated[clause.retailer_id, plan_id].add(clause.topic)
    rules = CancellationRule.objects.filter(from_start__lte=on_sale.start).order_by("from_start")
    renewal_months = dict(rules.values_list("plan", "renewal_months"))
    gaps: dict[Retailer, dict[Topic, list[Plan]]] = defaultdict(lambda: defaultdict(list))
    for plan in on_sale.plans:
        if plan.retailer.sold_by_operator:
            topics = stated[plan.retailer_id, None] | stated[plan.retailer_id, plan.pk]
            for_households, renews = (
                plan.audience != Plan.Audience.BUSINESS,
                bool(renewal_months.get(plan.pk)),
            )
            for gap in lacking(topics, for_households=for_households, renews=renews):
                gaps[plan.retailer][gap].append(plan)
    for retailer, by_topic in gaps.items():
        yield Finding(
            _("%(retailer)s: clauses that the law requires are missing") % {"retailer": retailer},
            _("Staff cannot explain them on a call, and can only point to the contract document."),
            len({plan for plans in by_topic.values() for plan in plans}),
            [_link(retailer, topic, plans) for topic, plans in by_topic.items()],
        )


def _link(retailer: Retailer, topic: Topic, plans: list[Plan]) -> Link:
    """To a new clause for just those plans, where the retailer has one for its others."""
    initial: dict[str, object] = {"retailer": retailer.pk, "topic": topic.value, "item": REQUIRED[topic]}
    if retailer.clauses.filter(topic=topic).exists():
        initial |= {"plans": ",".join(str(plan.pk) for plan in plans), "variant": plans[0].slug[:40]}
    return Link(f"{TOPIC_NAMES[topic]} ({len(plans)})", add_url(Clause, **initial))
