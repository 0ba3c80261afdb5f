"""Pages that we do not write ourselves must also work under the Content-Security-Policy."""

import pytest
from playwright.sync_api import expect


def test_an_admin_signs_in_and_adds_a_user(page, django_user_model):
    django_user_model.objects.create_superuser("admin-a", password="correct-horse-9")
    page.goto("/admin/auth/user/add/")
    page.fill("#id_username", "admin-a")
    page.fill("#id_password", "correct-horse-9")
    page.click("[type=submit]")

    page.fill("#id_username", "sales-a")
    page.fill("#id_password1", "battery-staple-7")
    page.fill("#id_password2", "battery-staple-7")
    page.click("[name=_save]")

    expect(page.locator("#id_groups_from")).to_be_visible()  # The admin's scripts draw this picker.
    assert django_user_model.objects.filter(username="sales-a").exists()


@pytest.mark.console_errors("Content Security Policy")
def test_the_browser_refuses_an_inline_script(desktop_page):
    desktop_page.goto("/admin/login/")
    desktop_page.evaluate(
        """() => document.body.append(
            Object.assign(document.createElement("script"), {text: "document.title = 'ran'"}))"""
    )
    assert desktop_page.title() != "ran"


def test_the_openapi_page_runs_a_comparison(desktop_page):
    desktop_page.goto("/api/v1/docs")
    desktop_page.get_by_text("/compare").click()
    desktop_page.get_by_role("button", name="Try it out").click()
    desktop_page.get_by_role("button", name="Execute").click()
    expect(desktop_page.locator(".live-responses-table")).to_contain_text("regulated-tokyo")
