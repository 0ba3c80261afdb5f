import pytest

from billing.query.search import matches

BUSINESS_F = (["ビジネスプランF", "地域創生", ""], ["泉州でんき", "見本電気"])
OTOKU = (["おトクでんき シンプルプランJ", "ハルエネ"], [])


@pytest.mark.parametrize(
    ("text", "plan"),
    [
        ("泉州でんき ビジネスプランF", BUSINESS_F),
        ("泉州でんきビジネスプランｆ", BUSINESS_F),
        ("びじねす　泉州電気", BUSINESS_F),
        ("ビジネスF", BUSINESS_F),
        ("泉州でんきビジネスF", BUSINESS_F),
        ("ビジネスプラ", BUSINESS_F),
        ("見本でんき", BUSINESS_F),
        ("ﾊﾙｴﾈ", OTOKU),
        ("おとくでんき", OTOKU),
        ("お得電気 シンプル", OTOKU),
        ("", OTOKU),
    ],
)
def test_a_plan_is_found_by_a_loosely_typed_name(text, plan):
    assert matches(text, *plan)


@pytest.mark.parametrize(
    ("text", "plan"),
    [
        ("泉州でんき ビジネスプランM", BUSINESS_F),
        ("泉州でんきシンプル", BUSINESS_F),
        ("泉州でんき シンプル", OTOKU),
        ("ビジネスM", BUSINESS_F),
        ("ハルエネ 動力", OTOKU),
    ],
)
def test_every_word_must_fit(text, plan):
    assert not matches(text, *plan)
