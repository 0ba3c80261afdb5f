"""Totals come from the case files, or from the sums beside them."""

import re

from playwright.sync_api import expect

from tests.browser.journeys import SHOP, TOKYO, figure, row


def test_a_tokyo_household_gets_its_answer_from_three_entries(page):
    page.goto("/")
    page.get_by_label("エリア").select_option("東京")
    page.get_by_label("使用量（kWh／月）").fill("２６０")

    expect(page.locator("#answer")).to_contain_text("3年で325,920円")
    expect(page.locator("#answer")).to_contain_text("東京電力 従量電灯B")
    expect(row(page, "エコ得でんき スタートプラン")).to_contain_text("+136,992円")
    stand_in = row(page, "おトクでんき シンプルプランJ")
    expect(figure(stand_in, "解約費用")).to_have_text("0円更新月。ほかの月は9,800円")
    expect(stand_in).to_contain_text("東京電力と同じ単価なら、月平均9,053円、3年の総額は329,770円")
    expect(stand_in).to_contain_text("市場連動の調整額が113,883円")
    expect(page).to_have_url(re.compile("area=tokyo.*start=2027-01"))

    regulated = row(page, "東京電力 従量電灯B")
    regulated.get_by_text("毎月の明細").click()
    expect(regulated.locator(".bills > details").first).to_contain_text("7,769円")
    expect(regulated.locator(".bills > details").first).to_contain_text("29.85 × 120kWh + 36.45 × 140kWh")


def test_an_osaka_household_is_never_asked_for_amperes(page):
    page.goto(TOKYO)
    page.get_by_label("エリア").select_option("関西")

    expect(page.locator("#answer")).to_contain_text("関西電力 従量電灯A")
    expect(page.locator("#id_size")).to_have_count(0)
    expect(page.locator("#id_contract option[value=ampere]")).to_have_count(0)
    assert "size=" not in page.url


def test_a_shop_sees_what_leaving_a_long_term_discount_costs_at_36_59_and_60_months(page):
    page.goto(SHOP.replace("&long_term=1", ""))
    page.get_by_label("長期割引を使う").check()
    plan = row(page, "従量店舗サポートプランM")

    # Twelve basic charges of 3,920.60 yen; 9,800 + 3,850 outside the window.
    for months, clawback, cancellation in [
        (36, "47,047", "0"),
        (59, "47,047", "13,650"),
        (60, "0", "13,650"),
    ]:
        page.get_by_label("利用期間（か月）").fill(str(months))
        expect(figure(plan, "割引の返還")).to_have_text(re.compile(f"^{clawback}円"))
        expect(figure(plan, "解約費用")).to_have_text(re.compile(f"^{cancellation}円"))
    expect(plan).to_contain_text(
        "2029年12月〜2030年1月は解約費用がかかりませんが、割引の返還（47,047円）は必要です"
    )
    expect(plan).to_contain_text("60か月続ければ返還はなくなりますが、解約費用（13,650円）はかかります")
    expect(plan).to_contain_text("費用なしで解約できる最初の月は、2032年12月（71か月利用後）")


def test_a_customer_types_an_offer_and_the_plan_gets_a_rank(page):
    page.goto(TOKYO + "&months=1")
    row(page, "おトクでんき シンプルプランJ").get_by_text("提示された単価を入力して計算する").click()
    expect(page.locator("#id_offer_basic")).to_be_focused()
    page.locator("#id_offer_basic").fill("900円")
    page.locator("#id_offer_energy").fill("25")
    page.locator("#id_offer_adjustment").fill("1")

    # 900 + 6,500 + 260 + market 973.54 − subsidy 1,170, cut, + levy 1,086; then 3,850 + 9,800.
    offer = page.locator("#ranked #plan-otoku-simple")
    expect(offer).to_contain_text("22,199円")
    expect(offer).to_contain_text("入力した単価")


def test_the_whole_job_works_without_javascript(new_page):
    for width in (390, 1280):
        page = new_page(width, javascript=False)
        page.goto("/")
        page.get_by_label("エリア").select_option("関西")
        page.get_by_label("使用量（kWh／月）").fill("260")
        page.get_by_role("button", name="計算する").first.click()
        expect(page.locator("#answer")).to_contain_text("関西電力 従量電灯A")

        page.locator("#pick-regulated-kansai").check()
        page.locator("#pick-ecotoku-start").check()
        page.get_by_role("button", name="選んだプランを並べる").click()
        expect(page.locator(".columns thead th")).to_have_count(2)

        page.locator("#details-ecotoku-start summary").click()
        page.locator("#details-ecotoku-start a").click()
        expect(page.locator(".bills > details")).to_have_count(36)


def test_picked_plans_stand_in_columns_and_the_slider_moves_them(page):
    page.goto(TOKYO)
    for slug in ("regulated-tokyo", "ecotoku-simple", "otoku-simple", "otoku-simple-plus"):
        page.locator(f"#pick-{slug}").check()
    expect(page.locator(".columns thead th")).to_have_count(4)

    page.locator("#chart-slider").focus()
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("ArrowLeft")
    expect(page.locator(".columns .sum")).to_contain_text("※321,686円")
    expect(page.locator("#chart-slider")).to_be_focused()
    expect(page.get_by_label("利用期間（か月）")).to_have_value("34")

    page.locator("#side-scroll").evaluate("box => box.scrollTo(1000, 0)")
    assert page.locator(".columns .sum th").bounding_box()["x"] >= 0


def test_back_and_forward_restore_the_form_and_the_answer(desktop_page):
    page = desktop_page
    page.goto(TOKYO)
    page.get_by_label("エリア").select_option("関西")
    expect(page).to_have_url(re.compile("kansai"))

    page.go_back()
    expect(page.locator("#answer")).to_contain_text("325,920円")
    expect(page.get_by_label("エリア")).to_have_value("tokyo")
    page.go_forward()
    expect(page.locator("#answer")).to_contain_text("関西電力")


def test_a_postal_code_gives_the_area_or_asks_which_of_two(page):
    page.goto("/?kwh=260")
    page.get_by_label("または郵便番号").fill("〒１５０－０００２")
    expect(page.locator("#place")).to_have_text("〒150-0002 東京都渋谷区渋谷")
    expect(page.get_by_label("エリア")).to_have_value("tokyo")

    page.get_by_label("または郵便番号").fill("417-0055")
    expect(page.locator("#error-postal_code")).to_contain_text("2つのエリア")
    page.get_by_label("エリア").select_option("中部")
    expect(page.locator("#answer")).to_contain_text("中部電力")
    expect(page.get_by_label("または郵便番号")).to_have_value("417-0055")
