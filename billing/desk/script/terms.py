"""The fees, the term, and what leaving costs."""

from collections.abc import Iterator

from billing.desk.offer import Offer
from billing.engine.codes import AddOnKind, Basis
from billing.wording import labels

WINDOWS_NAMED = 2


def upfront_fee(offer: Offer) -> Iterator[str]:
    fee = offer.cost.upfront
    if fee is None:
        yield "初回事務手数料は確認できておりませんので、お申し込みの前に、書面でご確認ください。"
    elif fee:
        yield f"ご契約の際に、初回事務手数料として{labels.yen(fee)}がかかります。"
    else:
        yield "初回事務手数料はかかりません。"


def add_ons(offer: Offer) -> Iterator[str]:
    for add_on in offer.contract.add_ons_offered:
        name, taken = f"「{add_on.name}」", add_on in offer.contract.add_ons
        if not add_on.monthly_fee:
            yield f"このプランには{name}が含まれていて、別の料金はかかりません。"
            continue
        optional = add_on.kind == AddOnKind.OPTIONAL
        yield f"ご希望により、{name}をお付けできます。" if optional else f"このプランには{name}が付きます。"
        if add_on.free_bills:
            yield f"最初の{add_on.free_bills}か月は無料ですが、"
        yield f"{offer.month(add_on.free_bills + 1)}のご請求から、"
        yield f"毎月{labels.yen(add_on.monthly_fee)}がかかります。"
        if taken:
            yield "この料金は試算に入っております。"
        elif optional:
            yield "今回はお付けしないものとして試算しております。"
        elif not add_on.free_bills:
            yield "今回はお外しになるものとして試算しておりますので、お申し込みの際にお申し付けください。"
        else:
            yield "料金がかかる前におやめになるものとして試算しておりますので、"
            yield "お手続きをお忘れなくお願いします。"
        if add_on.outlives_contract:
            yield "電気を解約されても続きますので、別に解約のお手続きが必要です。"
        yield add_on.note.ja


def discount(offer: Offer) -> Iterator[str]:
    if not (terms := offer.contract.discount):
        return
    charge = "最低料金" if offer.query.size is None else "基本料金"
    yield f"長期割引により、{offer.month(terms.free_bills)}のご請求までの{terms.free_bills}か月間、"
    yield f"{charge}が無料になります。"
    if (amount := offer.long_run.discount) is not None:
        yield "割引の合計は、" + ("仮の単価で" if offer.cost.basis == Basis.REFERENCE else "")
        yield f"{labels.yen(amount)}です。"
    yield "ただし、早く解約されますと、この割引は全額お返しいただきます。"


def term(offer: Offer) -> Iterator[str]:
    rule = offer.contract.cancellation
    if rule is None or (rule.penalty is None and not rule.first_term_months):
        yield "契約期間と自動更新の有無は確認できておりませんので、お申し込みの前に、書面でご確認ください。"
    elif not rule.first_term_months:
        yield "契約期間の縛りはありません。"
    else:
        length = (
            f"{offer.month(rule.first_term_months - 1)}末までの{labels.duration(rule.first_term_months)}間"
        )
        if not rule.renewal_months:
            yield f"最低利用期間は、{length}です。その後は、期間の縛りはありません。"
            return
        yield f"契約期間は、{length}です。"
        yield f"お申し出がなければ、その後も{labels.duration(rule.renewal_months)}ごとに自動で更新されます。"
        if days := offer.retailer.renewal_notice_days:
            yield f"更新を希望されない場合は、期間が終わる{days}日前までにご連絡ください。"


def cancellation(offer: Offer) -> Iterator[str]:
    rule = offer.contract.cancellation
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
    if not offer.windows:
        yield "これは、いつ解約されてもかかります。"
    elif rule.renewal_months:
        first, *later = map(offer.months, offer.windows[:WINDOWS_NAMED])
        yield f"ただし、更新月の解約であれば、かかりません。最初の更新月は、{first}です。"
        if later and offer.later_windows_are_assumed:
            yield f"その次は、{later[0]}の見込みですが、契約期間の数え方で早まることがありますので、"
            yield f"{offer.month(offer.windows[1][0])}の解約をおすすめします。"
        else:
            yield from (f"その次は、{months}です。" for months in later)
    else:
        yield f"ただし、{offer.month(offer.windows[0][0])}以降の解約であれば、かかりません。"
    if offer.query.waived:
        yield "今回は、建て替えなどでこの費用が免除される場合として試算しております。"


def clawback(offer: Offer) -> Iterator[str]:
    if not (terms := offer.contract.discount):
        return
    yield f"長期割引は、ご利用が{terms.stay_months}か月に満たないうち、"
    yield f"つまり{offer.month(terms.stay_months)}より前に"
    most = offer.long_run.discount
    stand_in = "仮の単価で" if offer.cost.basis == Basis.REFERENCE else ""
    amount = "" if most is None else f"、{stand_in}最大{labels.yen(most)}"
    yield f"解約されますと、それまでに割り引いた全額{amount}をお返しいただきます。"
    if any(window[0] < terms.stay_months for window in offer.windows):
        renews = offer.contract.cancellation and offer.contract.cancellation.renewal_months
        yield f"{'更新月の' if renews else '最低利用期間を過ぎた後の'}解約でも、この返還はなくなりません。"
    if any(offer.long_run.cancellations[terms.stay_months - 1 : terms.stay_months]):
        yield f"また、{terms.stay_months}か月お使いになっても、解約の費用は別にかかります。"
    if offer.first_free_stay:
        yield f"どちらもかからずに解約できるのは、早くて{offer.month(offer.first_free_stay)}です。"
    yield "この割引だけを途中でやめることはできません。"


def notice(offer: Offer) -> Iterator[str]:
    when = f"ご希望の日の{offer.notice_period}までに、" if offer.notice_period else ""
    yield f"ご契約の変更や解約は、{when}{offer.retailer.short_name}のお問い合わせ先へご連絡ください。"


def other_endings(offer: Offer) -> Iterator[str]:
    yield "ご契約の容量を新しく決めたり増やしたりしてから1年以内に解約されますと、"
    yield "料金の精算が生じることがあります。"
    if months := offer.retailer.termination_notice_months:
        yield f"{offer.retailer.short_name}の側から、{months}か月前にお知らせして、"
        yield "ご契約を終了することがあります。"
    yield "料金を改定する際は、前もってお知らせします。"
    yield "お支払いがない場合などは、ご契約を解除することがあります。"
