"""An admin prices a plan, changes its penalty, sees both on the public page, and reverts both."""

from playwright.sync_api import expect

from plans.models import Plan, RateTable
from tests.admin_client import rate_admin_user
from tests.browser.journeys import fits_the_screen
from tests.plans.sheets import everything, load, parameters, rates, spot_file

PASSWORD = "a long sample phrase"
QUOTE = "/?area=tokyo&contract=ampere&size=30&kwh=260&start=2027-01&months=24&plan=otoku-simple"


def sign_in(page):
    user = rate_admin_user()
    user.set_password(PASSWORD)
    user.save()
    page.goto("/admin/")
    page.get_by_label("ユーザー名").fill(user.username)
    page.get_by_label("パスワード").fill(PASSWORD)
    page.get_by_role("button", name="ログイン").click()
    expect(page.get_by_role("heading", name="データの点検")).to_be_visible()


def file(name, content):
    return {"name": name, "mimeType": "text/csv", "buffer": content}


def revert(page, subject, loses=None):
    page.get_by_role("navigation").get_by_role("link", name="変更履歴").first.click()
    page.get_by_role("link", name=subject).last.click()
    page.get_by_role("button", name="この変更を取り消す").click()
    if loses:
        expect(page.locator("#alerts")).to_contain_text(loses)
        page.get_by_label("入力の誤りではないことを確認しました").check()
    page.get_by_role("button", name="取り消しを確定する").click()
    expect(page.get_by_text("変更を取り消しました")).to_be_visible()


def test_an_admin_prices_a_plan_changes_its_penalty_and_reverts_both(new_page):
    admin, public, before = new_page(), new_page(), everything()
    ranked = public.locator("#ranked #plan-otoku-simple")
    unranked = public.locator("tbody:not(#ranked) #plan-otoku-simple")
    public.goto(QUOTE)
    expect(unranked).to_contain_text("9,800円")

    sign_in(admin)
    admin.get_by_role("link", name="シートの取り込み・書き出し").click()
    missing = parameters(
        {"name": "fuel_coefficient", "value": "0"}, {"name": "capacity_per_kw", "value": "100"}
    )
    sheets = [file("料金表.csv", rates({"area": "東京"}).encode("cp932")), file("係数.csv", missing.encode())]
    admin.get_by_label("CSVまたはExcelのファイル").set_input_files(sheets)
    admin.get_by_role("button", name="取り込む内容を確認").click()
    expect(admin.locator(".rows summary")).to_contain_text("新規 3")
    expect(admin.locator(".news")).to_contain_text("順位が付きます")
    expect(admin.locator("#alerts")).to_have_count(0)
    admin.get_by_role("button", name="この内容で取り込む").click()
    expect(admin.get_by_text("取り込みました")).to_be_visible()
    public.reload()
    expect(ranked).to_contain_text("9,800円")

    admin.goto(f"/admin/plans/plan/{Plan.objects.get(slug='otoku-simple').pk}/change/")
    expect(admin.locator(".summary")).to_contain_text("9,800円")
    admin.get_by_label("契約解除料（円）").first.fill("１１，０００円")
    admin.get_by_role("button", name="保存", exact=True).first.click()
    expect(admin.locator(".totals").first).to_contain_text("+1,200円")
    admin.get_by_role("button", name="この内容で保存する").click()
    expect(admin.locator(".messagelist")).to_be_visible()
    public.reload()
    expect(ranked).to_contain_text("11,000円")

    revert(admin, "シンプルプランJ 解約条件")
    revert(admin, "料金表.csv", loses="単価がなくなり")
    public.reload()
    expect(unranked).to_contain_text("9,800円")
    assert everything() == before


def test_the_monthly_routine_clears_the_overdue_notice_on_a_phone_without_javascript(new_page):
    page = new_page(390, javascript=False)
    sign_in(page)
    assert fits_the_screen(page)
    page.locator(".callout.overdue").get_by_role("link").click()
    page.get_by_label("JEPXからダウンロードしたCSV").set_input_files(file("spot.csv", spot_file("2026-11")))
    for label, price in (("原油", "110,000"), ("LNG", "115,000"), ("石炭", "24,000")):
        page.get_by_label(label).fill(price)
    page.get_by_role("button", name="結果を確認する").click()
    expect(page.locator("#fuel-units")).to_contain_text("2027年2月")
    assert fits_the_screen(page)
    # A month's prices may tip a close verdict, but no figure is called a slip.
    expect(page.get_by_text("入力ミスかもしれない数値")).to_have_count(0)
    for tick in page.get_by_label("入力の誤りではないことを確認しました").all():
        tick.check()
    page.get_by_role("button", name="この内容で保存する").click()
    expect(page.locator("#jepx-means")).to_contain_text("2026年11月")
    page.goto("/admin/")
    expect(page.get_by_text("期限超過")).to_have_count(0)


def test_a_table_grows_to_twelve_tiers_and_is_saved_as_a_revision(new_page):
    load(rates())
    page, tables = new_page(javascript=False), RateTable.objects.filter(plan__slug="otoku-simple")
    sign_in(page)
    page.goto(f"/admin/plans/ratetable/{tables.get().pk}/change/")
    for tier in range(1, 12):
        price = page.get_by_label(f"第{tier + 1}段階の単価")
        expect(price).to_be_hidden()
        page.get_by_label(f"第{tier}段階の上限").fill(str(tier * 100))
        price.fill("26")
    page.get_by_label("この月の請求分から改定").fill("2027-04")
    page.get_by_role("button", name="保存", exact=True).click()
    page.get_by_role("button", name="この内容で保存する").click()
    expect(page.locator(".messagelist")).to_be_visible()
    assert [(table.from_bill, len(table.tiers)) for table in tables] == [("2026-04", 1), ("2027-04", 12)]
