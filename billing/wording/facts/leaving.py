"""The term, and what leaving takes and costs."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.engine.catalogue import Retailer
from billing.engine.contract import WINDOW_HORIZON, is_free_exit
from billing.wording import labels
from billing.wording.facts.terms import Fact, Terms
from plans.formatting import days, listed, months, sentences, yen


def term(terms: Terms) -> Fact:
    rule, renewal = terms.contract.cancellation, ""
    if rule is None or not rule.first_term_months:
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
    return Fact(pgettext("summary", "Term and renewal"), lead, renewal, source=rule.source if rule else None)


def say_term(terms: Terms) -> Iterator[str]:
    rule = terms.contract.cancellation
    if rule is None or (rule.penalty is None and not rule.first_term_months):
        yield "契約期間と自動更新の有無は確認できておりませんので、お申し込みの前に、書面でご確認ください。"
    elif not rule.first_term_months:
        yield "契約期間の縛りはありません。"
    else:
        length = (
            f"{terms.month(rule.first_term_months - 1)}末までの{labels.duration(rule.first_term_months)}間"
        )
        if not rule.renewal_months:
            yield f"最低利用期間は、{length}です。その後は、期間の縛りはありません。"
            return
        yield f"契約期間は、{length}です。"
        yield f"お申し出がなければ、その後も{labels.duration(rule.renewal_months)}ごとに自動で更新されます。"
        if ahead := terms.retailer.renewal_notice_days:
            yield f"更新を希望されない場合は、期間が終わる{ahead}日前までにご連絡ください。"


def cancellation(terms: Terms, windows_named: int = 3) -> Fact:
    label, rule = pgettext("summary", "Cost of leaving"), terms.contract.cancellation
    if rule is None or rule.fee is None:
        return Fact.of(rule, label, _("Unknown: ask before you sign."))
    if not rule.fee:
        return Fact.of(rule, label, _("None, whenever you leave."))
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
    waiver = _("You do not pay it if you rebuild and stay on, or if leaving is not your fault.")
    return Fact.of(rule, label, lead, sentences(*free) or _("It is due whenever you leave."), waiver)


def _window(terms: Terms, stays: range) -> str:
    if len(stays) == 1:
        return terms.stay(stays[0])
    first, last = stays[0], stays[-1]
    figures = {"shortest": first, "longest": last, "first": terms.month(first), "last": terms.month(last)}
    return _("%(shortest)d to %(longest)d months (%(first)s to %(last)s)") % figures


def say_cancellation(terms: Terms) -> Iterator[str]:
    rule = terms.contract.cancellation
    if rule is None or rule.fee is None:
        yield "解約の際の契約解除料は、金額を確認できておりません。"
        yield "かかるものとお考えのうえ、書面でご確認ください。"
        return
    if not rule.fee:
        yield "いつ解約されても、契約解除料はかかりません。"
        return
    parts = [
        f"{name}{labels.yen(amount)}"
        for name, amount in (("契約解除料", rule.penalty), ("解約事務手数料", rule.admin_fee))
        if amount
    ]
    both = f"、合わせて{labels.yen(rule.fee)}" if len(parts) > 1 else ""
    yield f"解約の際には、{'と'.join(parts)}{both}がかかります。"
    if not terms.windows:
        yield "これは、いつ解約されてもかかります。"
    elif rule.renewal_months:
        first, *later = (_say_months(terms, window) for window in terms.windows[:2])
        yield f"ただし、更新月の解約であれば、かかりません。最初の更新月は、{first}です。"
        if later and terms.later_windows_are_assumed:
            yield f"その次は、{later[0]}の見込みですが、契約期間の数え方で早まることがありますので、"
            yield f"{terms.month(terms.windows[1][0])}の解約をおすすめします。"
        else:
            yield from (f"その次は、{dates}です。" for dates in later)
    else:
        yield f"ただし、{terms.month(terms.windows[0][0])}以降の解約であれば、かかりません。"
    if terms.query.waived:
        yield "今回は、建て替えなどでこの費用が免除される場合として試算しております。"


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


def notice_period(retailer: Retailer) -> str:
    """Blank where it is unknown."""
    if retailer.notice_months is not None:
        return months(retailer.notice_months)
    return "" if retailer.notice_days is None else days(retailer.notice_days)


def notice(terms: Terms) -> Fact:
    retailer, ending = terms.retailer, ""
    if not (period := notice_period(retailer)):
        lead = _("Unknown.")
    elif retailer.notice_months or retailer.notice_days:
        lead = _("Tell the retailer %(period)s before you leave.") % {"period": period}
    else:
        lead = _("No notice is needed.")
    if ahead := retailer.termination_notice_months:
        ending = _("The retailer may itself end the contract by telling you %(period)s ahead.")
        ending %= {"period": months(ahead)}
    label = pgettext("summary", "Notice to leave")
    return Fact(label, lead, renewal_notice(terms), ending, source=retailer.source)


def renewal_notice(terms: Terms) -> str:
    if not (ahead := terms.retailer.renewal_notice_days):
        return ""
    return _("To stop a renewal, say so %(period)s before the term ends.") % {"period": days(ahead)}


def say_notice(terms: Terms) -> Iterator[str]:
    retailer, period = terms.retailer, notice_period(terms.retailer)
    ahead = f"{period}前" if retailer.notice_months or retailer.notice_days else "当日"
    when = f"ご希望の日の{ahead}までに、" if period else ""
    yield f"ご契約の変更や解約は、{when}{retailer.short_name}のお問い合わせ先へご連絡ください。"


def say_other_endings(terms: Terms) -> Iterator[str]:
    yield "ご契約の容量を新しく決めたり増やしたりしてから1年以内に解約されますと、"
    yield "料金の精算が生じることがあります。"
    if ahead := terms.retailer.termination_notice_months:
        yield f"{terms.retailer.short_name}の側から、{ahead}か月前にお知らせして、"
        yield "ご契約を終了することがあります。"
    yield "料金を改定する際は、前もってお知らせします。"
    yield "お支払いがない場合などは、ご契約を解除することがあります。"
