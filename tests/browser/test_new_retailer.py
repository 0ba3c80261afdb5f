"""A new admin adds a retailer of nine areas from its printed price list, and reverts it."""

from playwright.sync_api import expect

from tests.browser.journeys import fits_the_screen
from tests.browser.test_admin import revert, sign_in
from tests.plans.sheets import everything

PRICES = """区分→北海道→東北→東京→中部→北陸→九州
基本料金→10Aまたは1kVAにつき→410.00円→365.00円→310.00円→320.00円→300.00円→315.00円
電力量料金→最初の120kWhまで→35.10円→29.50円→29.70円→21.10円→30.70円→18.30円
→120kWhをこえ300kWhまで→40.90円→35.70円→34.90円→25.10円→34.20円→23.20円
→上記超過→43.50円→38.50円→37.00円→27.10円→35.10円→25.10円
※北海道エリアの第2段階は280kWhまでです。

区分→関西→中国→四国
最低料金→最初の15kWhまで（四国は11kWhまで）→500.00円→740.00円→650.00円
電力量料金→120kWhまで→20.10円→32.60円→30.50円
→120kWhをこえ300kWhまで→24.10円→38.20円→36.10円
→上記超過→26.90円→39.10円→3B.50円""".replace("→", "\t")


def answer(page, question, choice):
    page.get_by_role("group", name=question).get_by_label(choice).check()


def go_on(page, button):
    assert fits_the_screen(page)
    page.get_by_role("button", name=button).click()


def test_a_retailer_is_added_in_five_screens_and_reverted_in_one_change(page):
    before = everything()
    sign_in(page)
    page.get_by_role("link", name="事業者・プランの追加").click()
    page.get_by_label("会社名").fill("みなと電力株式会社")
    answer(page, "市場価格", "なし")
    answer(page, "容量拠出金", "なし")
    go_on(page, "次へ")

    page.get_by_label("プラン名").fill("みなとプラン")
    answer(page, "燃料費調整", "上限なし")
    answer(page, "契約時の手数料", "なし")
    expect(page.get_by_label("違約金（円）")).to_be_hidden()
    answer(page, "解約違約金", "あり")
    page.get_by_label("違約金（円）").fill("1,100")
    answer(page, "無料で解約", "更新月")
    page.get_by_label("契約期間（か月）").fill("24")
    page.get_by_label("何か月目から無料か").fill("23")
    page.get_by_label("無料の期間").fill("2")
    answer(page, "割引はありますか", "kWh")
    page.get_by_label("割引の名前").fill("2年割")
    page.locator("[name=amount]").fill("0.2")
    page.get_by_label("契約条件の出典").fill("重要事項説明書")
    go_on(page, "次へ")

    page.get_by_label("料金表（見出し").fill(PRICES)
    go_on(page, "読み取る")
    expect(page.locator("[name='0.hokkaido.ampere.tier2_to']")).to_have_value("280")
    expect(page.locator("[name='0.shikoku.minimum.minimum_kwh']")).to_have_value("11")
    go_on(page, "戻る")
    expect(page.get_by_label("違約金（円）")).to_have_value("1,100")
    go_on(page, "次へ")
    page.get_by_placeholder("?").fill("38.50")
    go_on(page, "確認へ進む")

    expect(page.locator(".customer-line .own")).to_contain_text("1,100円")
    for tick in page.locator("[type=checkbox][name=_reviewed]").all():
        tick.check()
    go_on(page, "保存")
    expect(page.locator(".readiness")).to_contain_text("関西、中国、四国")
    revert(page, "プランの追加：みなとプラン", loses="みなとプラン")
    assert everything() == before
