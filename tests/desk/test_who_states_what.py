"""Every shipped plan's script, summary and page, against what each retailer's documents state."""

import re

import pytest

from billing.catalogue import current_catalogue
from billing.desk import checklist, script
from billing.desk.offer import missing_clauses
from billing.wording.summary import plan_summary
from tests.desk.offers import HOME, POWER, SHOP, comparison, offer, printed, said

EPARK, GRANDATA, HALUENE, CHIIKI = "epark-.*", "ecotoku-.*", "otoku-.*", "chiiki-.*"
OTHER_ECOLOG = "(ecolog|hiho)-.*"
PACKS = "(otoku|chiiki)-.*(office|shop|restaurant).*"
CHIIKI_LIGHTING = "chiiki-(?!power|set).*"
STATEMENTS = [EPARK, GRANDATA, HALUENE, CHIIKI]

# Words of the script, words of the summary and the plan's page, and the plans whose documents state it.
FOR_ALL = [
    ("1年未満の解約", "1年未満で解約", [HALUENE, CHIIKI]),
    ("工事費の精算", "契約容量の変更をして", [GRANDATA]),
    ("そのときの条件で解約", "そのとき示される条件", [EPARK, HALUENE, CHIIKI]),
    ("改定は、15日前", "改定は、15日前", [GRANDATA]),
    ("満了の15日前", "満了の15日前", ["epark-(?!business).*", HALUENE, CHIIKI]),
    ("未払いなどの場合は15日前", "15日前.{0,20}解除", STATEMENTS),
    ("3か月前の通知", "3か月前に通知", [GRANDATA]),
    ("1か月前の通知", "1か月前に通知", [EPARK, HALUENE, CHIIKI]),
    ("翌月末", "翌月末", STATEMENTS),
    ("手数料550円", "550円（税込）", [EPARK, GRANDATA]),
    ("14.6パーセント", "翌日から、年14.6%", [EPARK, HALUENE, CHIIKI]),
    ("譲渡され", "(料金の債権は|電気料金の債権は)", [EPARK, HALUENE]),
    ("調整金で増減", "調整金として", [EPARK, OTHER_ECOLOG, CHIIKI]),
    ("一括で精算", "一括して請求", [EPARK, OTHER_ECOLOG, HALUENE, CHIIKI]),
    ("契約期間は通算", "前のプランの開始日", [EPARK, HALUENE, CHIIKI]),
    ("毎月見直され", "毎月1日に改定", [EPARK, HALUENE, CHIIKI]),
    ("入り直すと月4,378円", "割引のない月4,378円", [PACKS]),
    (None, "建て替え", [EPARK, "(otoku|chiiki)-(?!set).*"]),
    (None, "6か月たつと", [EPARK]),
]
FOR_BUSINESSES = [
    ("割引だけの解約", "長期割引だけを途中で", [CHIIKI_LIGHTING]),
    ("U-NEXTはご利用になれません", "U-NEXTを利用できません", ["ecotoku-digital"]),
]
FOR_HOUSEHOLDS = [
    ("郵送か、ホームページ.*高松市寿町1-4-3", "高松市寿町.*grandata-service.jp/coolingoff", [GRANDATA]),
    ("郵送か、メール", "受付窓口）か、Eメール", [EPARK, HALUENE, CHIIKI]),
    ("西池袋1丁目4-10、エコログ", "西池袋1丁目4-10 株式会社エコログ.*info@eco-log.co.jp", [EPARK]),
    ("南池袋2-49-7.*ハルエネ受付", "南池袋2-49-7 池袋パークビル3F 株式会社ハルエネ", [HALUENE]),
    ("南池袋2-49-7.*地域創生", "南池袋2-49-7 池袋パークビル3F 株式会社地域創生", [CHIIKI]),
]
WEST = {"area": "kansai", "contract": "minimum", "size": ""}
ELSEWHERE = [
    *(HOME | {"area": area} for area in ("hokkaido", "tohoku", "chubu", "hokuriku", "kyushu")),
    *(HOME | WEST | {"area": area} for area in ("kansai", "chugoku", "shikoku", "okinawa")),
    *(fields | {"area": "chugoku"} for fields in (SHOP, POWER)),
]


@pytest.fixture
def offers(shipped):
    """Each plan for a household and a business in Tokyo, or else wherever it is first on offer."""
    found = [
        offer(each.plan.slug, fields) for fields in (HOME, SHOP, POWER) for each in comparison(fields).plans
    ]
    for fields in ELSEWHERE:
        seen = {each.result.plan.slug for each in found}
        found += [
            offer(each.plan.slug, fields) for each in comparison(fields).plans if each.plan.slug not in seen
        ]
    assert {each.result.plan.slug for each in found} == set(current_catalogue().plans)
    return found


def faults_of(each):
    slug, is_home = each.result.plan.slug, each.terms.is_for_households
    words, sheet, page = (
        said(each),
        printed(each),
        "".join(fact.text for fact in plan_summary(slug, "2027-01")),
    )
    own, others = (FOR_HOUSEHOLDS, FOR_BUSINESSES) if is_home else (FOR_BUSINESSES, FOR_HOUSEHOLDS)
    for spoken, written, plans in FOR_ALL + own:
        is_stated = any(re.fullmatch(pattern, slug) for pattern in plans)
        for pattern, text in ((spoken, words), (written, sheet), (written, page)):
            if pattern and bool(re.search(pattern, text)) != is_stated:
                yield slug, pattern
    yield from ((slug, spoken) for spoken, _written, _plans in others if spoken and re.search(spoken, words))
    if re.search(r"\d\.\d+円|[{}]|None", words):
        yield slug, "cannot be said"
    pages = script.script([each])
    if sorted(item for page in pages for item in page["items"]) != sorted(
        row["item"] for row in checklist.items_for([each]) if row["applies"]
    ):
        yield slug, "an item is on no page, or on two"
    if not all(page["items"] and 0 < len("".join(page["lines"])) <= 300 for page in pages[1:-2]):
        yield slug, "a page is empty or too long"
    if len(words) > 1600:
        yield slug, "too long"
    if any(claim in words for claim in ("代理店", "お電話で承り")) != each.retailer.sold_by_operator:
        yield slug, "claims to sell it, or does not"
    if bool(missing_clauses([each])) != bool(re.fullmatch(OTHER_ECOLOG, slug)):
        yield slug, "lacks a required clause"


def test_every_plan_is_told_with_its_own_clauses_and_no_others(offers):
    assert [fault for each in offers for fault in faults_of(each)] == []


@pytest.mark.parametrize(
    ("slug", "customer", "is_told"),
    [
        ("chiiki-business-m", "sole_proprietor", True),
        ("ecolog-standard", "corporation", True),
        ("ecolog-standard", "sole_proprietor", False),
        ("ecolog-family", "corporation", False),
        ("otoku-smart", "corporation", False),
    ],
)
def test_adding_the_discount_later_is_told_to_those_who_can(shipped, slug, customer, is_told):
    assert ("後からもお付けできます" in said(offer(slug, SHOP, customer=customer, long_term="0"))) == is_told
