"""The term, and what leaving takes and costs."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.engine.clauses import Topic
from billing.engine.codes import IN_DOUBT
from billing.engine.contract import WINDOW_HORIZON, is_free_exit
from billing.wording import clauses, labels
from billing.wording.clauses import notice_period as notice_period
from billing.wording.facts.terms import Fact, Terms, is_sure
from plans.formatting import listed, months, sentences, yen


def term(terms: Terms) -> Fact:
    rule, renewal = terms.contract.cancellation, ""
    label, stated = pgettext("summary", "Term and renewal"), clauses.source(terms, Topic.CONTRACT_TERM)
    if rule is None or not rule.first_term_months:
        if stated:
            return Fact(label, clauses.text(terms, Topic.CONTRACT_TERM), source=stated)
        is_known = terms.contract.cancellation_fee is not None
        lead = _("No fixed term.") if is_known else _("Unknown: ask before you sign.")
    else:
        if rule.renewal_months:
            lead = _("%(term)s, to the end of %(end)s.")
            renewal = _("It then renews by itself for %(term)s at a time.") % {
                "term": months(rule.renewal_months)
            }
        else:
            lead = _("A minimum period of %(term)s, to the end of %(end)s.")
            renewal = _("After that there is no fixed term.")
        lead %= {"term": months(rule.first_term_months), "end": terms.month(rule.first_term_months - 1)}
    # The rule's note is told once, beside the cost of leaving.
    return Fact(
        label, lead, renewal, clauses.text(terms, Topic.CONTRACT_TERM), source=rule.source if rule else None
    )


def say_term(terms: Terms) -> Iterator[str]:
    rule = terms.contract.cancellation
    if rule is None or (rule.penalty is None and not rule.first_term_months):
        yield "契約期間と自動更新の有無は、未確認です。"
    elif not rule.first_term_months:
        if not clauses.text(terms, Topic.CONTRACT_TERM):
            yield f"契約期間の縛りは{'ありません' if is_sure(rule.source) else 'ないと見ています'}。"
    else:
        end = f"{terms.month(rule.first_term_months - 1)}末まで"
        length = (
            f"{end}の{labels.duration(rule.first_term_months)}間です"
            if is_sure(rule.source)
            else f"{end}の見込みです"
        )
        if rule.renewal_months:
            yield f"契約期間は{length}。その後は{labels.duration(rule.renewal_months)}ごとの自動更新です。"
        else:
            yield f"最低利用期間は{length}。その後の縛りはありません。"


def cancellation(terms: Terms, windows_named: int = 3) -> Fact:
    label, rule = pgettext("summary", "Cost of leaving"), terms.contract.cancellation
    if rule is None or rule.fee is None:
        return Fact.of(rule, label, _("Unknown: ask before you sign."))
    if not rule.fee:
        is_assumed = rule.source.assumed
        lead = (
            _("Not confirmed: we assume that there is none.")
            if is_assumed
            else _("None, whenever you leave.")
        )
        return Fact.of(rule, label, lead)
    if rule.penalty and rule.admin_fee:
        lead = _("%(sum)s: a penalty of %(penalty)s and an admin fee of %(fee)s.")
    else:
        lead = _("A penalty of %(penalty)s.") if rule.penalty else _("An admin fee of %(fee)s.")
    lead %= {"penalty": labels.yen(rule.penalty), "fee": yen(rule.admin_fee), "sum": yen(rule.fee)}

    windows, free = list(terms.windows), []
    if rule.first_term_months and not rule.renewal_months:
        is_in_sight = rule.first_term_months <= WINDOW_HORIZON
        stayed = windows.pop()[0] if is_in_sight else rule.first_term_months
        free.append(_("It ends once you have stayed %(stay)s.") % {"stay": terms.stay(stayed)})
    if windows:
        stays = listed(_window(terms, window) for window in windows[:windows_named])
        free.insert(0, _("It is waived in the renewal months, such as after %(stays)s.") % {"stays": stays})
    return Fact.of(rule, label, lead, sentences(*free) or _("It is due whenever you leave."))


def _window(terms: Terms, stays: range) -> str:
    if len(stays) == 1:
        return terms.stay(stays[0])
    first, last = stays[0], stays[-1]
    figures = {"shortest": first, "longest": last, "first": terms.month(first), "last": terms.month(last)}
    return _("%(shortest)d to %(longest)d months (%(first)s to %(last)s)") % figures


def say_cancellation(terms: Terms) -> Iterator[str]:
    rule = terms.contract.cancellation
    if rule is None or rule.fee is None:
        yield "契約解除料は未確認で、かかる可能性があります。"
        return
    if not rule.fee:
        yield (
            "契約解除料はかかりません。"
            if is_sure(rule.source)
            else "契約解除料は未確認で、0円として試算しています。"
        )
        return
    parts = (("契約解除料", rule.penalty), ("解約事務手数料", rule.admin_fee))
    named = [name for name, amount in parts if amount]
    due = f"{named[0]}{yen(rule.fee)}" if len(named) == 1 else f"契約解除料と手数料で{yen(rule.fee)}"
    verb = "かかる見込みです" if rule.source.status in IN_DOUBT else "かかります"
    if not terms.windows:
        yield f"いつ解約されても、{due}が{verb}。"
    elif rule.renewal_months:
        yield f"更新月以外の解約には、{due}が{verb}。"
        expected = "の見込み" * (rule.source.status in IN_DOUBT)
        yield f"最初の更新月は、{_say_months(terms, terms.windows[0])}{expected}です。"
    else:
        yield f"{terms.month(terms.windows[0][0])}より前の解約には、{due}が{verb}。"
    if terms.query.waived:
        yield "今回は、これが免除される場合の試算です。"


def _say_months(terms: Terms, stays: range) -> str:
    first, last = terms.month(stays[0]), terms.month(stays[-1])
    return {1: first, 2: f"{first}と{last}"}.get(len(stays), f"{first}から{last}")


def fee_avoided(terms: Terms) -> str:
    """A stay that happens to end in a free month must not hide the fee."""
    rule = terms.contract.cancellation
    if not rule or not rule.fee:
        return ""
    if not is_free_exit(rule, terms.query.months):
        return _("Waived; otherwise %s") % yen(rule.fee) if terms.query.waived else ""
    if rule.renewal_months is None:
        return _("%s within the minimum period") % yen(rule.fee)
    return _("Renewal window; %s in other months") % yen(rule.fee)


def first_free(terms: Terms) -> str:
    costs = terms.cost.exit_costs if terms.cost else []
    if set(costs) == {0}:
        return _("Leaving costs nothing in any month.")
    if stayed := terms.first_free_stay:
        figures = {"date": terms.month(stayed), "stay": stayed}
        return _("Leaving first costs nothing in %(date)s, after %(stay)s months.") % figures
    if terms.contract.cancellation_fee is None and not terms.query.waived:
        return _("Its cancellation cost is unknown. Ask the retailer before you sign.")
    return _("No month in the first %s is free to leave in.") % labels.duration(len(costs) or WINDOW_HORIZON)


def notice(terms: Terms) -> Fact:
    label, retailer = pgettext("summary", "Notice to leave"), terms.retailer
    if stated := clauses.fact(terms, Topic.NOTICE_TO_LEAVE, label):
        return stated
    if not (lead := clauses.from_figure(retailer, Topic.NOTICE_TO_LEAVE)):
        return Fact(label, _("Unknown."), source=retailer.source)
    return clauses.marked(terms, Topic.NOTICE_TO_LEAVE, Fact(label, lead, source=retailer.source))
