"""The production server, in processes of its own."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

from tests.config.installation import Installation


def test_an_empty_folder_becomes_a_site_that_an_admin_signs_in_to_over_plain_http(new_installation, tmp_path):
    with new_installation.serving() as site:
        assert "createsuperuser" in site.log.read_text()
        assert site.get("/healthz").status == 200
        new_installation.create_admin()
        front_page = site.sign_in()
        assert front_page.url == f"{site.address}/admin/"

        hashed = re.search(r"/static/admin/css/base\.[0-9a-f]{12}\.css", front_page.text)[0]
        headers = site.get(hashed, headers={"Accept-Encoding": "gzip"}).headers
        assert headers["Content-Encoding"] == "gzip"
        assert "immutable" in headers["Cache-Control"]

        assert "Wrote" in new_installation.run("backup", tmp_path / "while-serving.backup")

        assert "DEBUG" not in site.get("/nowhere/secret-token?phone=0312345678").text
        site.get("/admin/login/secret-token?phone=0312345678", b"name=secret-token")
        site.get("/secret-token" * 1000)
        too_large = site.get("/admin/login/", b"x" * (64 * 2**20 + 1))
        assert (too_large.status, "64 MB" in too_large.text) == (413, True)

    log = site.log.read_text()
    assert "POST /admin/login/ 302" in log
    assert not re.search("secret-token|0312345678|admin-a", log)


def test_behind_an_https_proxy_cookies_are_secure_and_the_workers_share_one_rate_limit(used_installation):
    variables = {"DENKI_HTTPS": "1", "DENKI_ALLOWED_HOSTS": "denki.example.jp", "DENKI_RATE_LIMIT": "10"}
    proxied = {"Host": "denki.example.jp", "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1"}
    with used_installation.serving(**variables) as site, ThreadPoolExecutor(4) as pool:
        headers = site.get("/admin/login/", headers=proxied).headers
        answers = list(pool.map(lambda _: site.get("/favicon.ico", headers=proxied), range(60)))
    assert "Secure" in headers["Set-Cookie"]
    assert "max-age=31536000" in headers["Strict-Transport-Security"]
    # At most two clock minutes' worth, should one end during the test.
    assert 9 <= sum(answer.status == 204 for answer in answers) <= 20
    assert {answer.status for answer in answers} == {204, 429}


def test_an_edit_through_one_server_shows_at_once_on_another(new_installation, tmp_path):
    first = new_installation
    second = Installation(tmp_path / "second" if first.database_url else first.folder, first.database_url)
    first.create_admin()
    levy = first.python(
        "from plans.models import Levy; "
        "print(Levy.objects.update_or_create(from_bill='2024-05', defaults={'levy_per_kwh': '3.00'})[0].pk)"
    )
    query = "/api/v1/compare?area=tokyo&size=30&kwh=100&start=2024-06&months=1&plan=regulated-tokyo&detail=1"

    with first.serving() as editor, second.serving() as reader, ThreadPoolExecutor(4) as pool:

        def levies_on_the_bill():
            answers = pool.map(lambda _: json.loads(reader.get(query).text), range(12))
            return {Decimal(answer["plans"][0]["lines"][0]["levy"]) for answer in answers}

        assert levies_on_the_bill() == {300}
        editor.sign_in()
        form = editor.get(f"/admin/plans/levy/{levy}/change/")
        review = editor.submit(form, levy_per_kwh="3.10", intent="mend")
        assert levies_on_the_bill() == {300}
        editor.submit(review, _confirm="1")
        assert levies_on_the_bill() == {310}
