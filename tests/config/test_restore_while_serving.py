"""A restore stops writes while it runs. What staff saw saved is kept, and so is what they were typing."""

import re
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from billing.desk.models import Operator, Quote
from config import backup
from config.backup import archive, gate
from plans.models import Levy
from tests.config.installation import Installation, Visitor
from tests.config.killing import all_data
from tests.config.pages import QUERY, Page
from tests.config.restoring import a_restore_running, in_another_process
from tests.desk.calls import DETAILS, PASSWORD, Call, member

pytestmark = pytest.mark.django_db(transaction=True)


def quote_numbers(file):
    numbers = set()
    for record in archive.records(file):
        if isinstance(record, dict):
            heading = record
        elif heading["model"] == "desk.quote":
            numbers.add(record[heading["fields"].index("number")])
    return numbers


def test_every_quote_that_staff_saw_saved_is_in_the_copy_that_a_restore_makes(new_installation, tmp_path):
    server = new_installation
    # On PostgreSQL the command may run on another machine, with a data folder of its own.
    operator = Installation(tmp_path / "other" if server.database_url else server.folder, server.database_url)
    server.create_admin()
    server.run("backup", tmp_path / "morning.backup")
    acknowledged, refusals, all_busy = set(), [], threading.Barrier(4, timeout=120)

    def keep_saving(site):
        staff = Visitor(site.address, site.log)
        staff.sign_in()
        form = Call(staff, **DETAILS).fields
        all_busy.wait()
        while restoring.is_set():
            answer = staff.post("/desk/", form | {"do": "save", "call": uuid4()})
            if answer.status == 200:
                acknowledged.add(re.search(r"/desk/quotes/(\d{8})/", answer.text)[1])
            elif answer.status == 503:
                refusals.append(answer)

    restoring = threading.Event()
    restoring.set()
    with server.serving() as site, ThreadPoolExecutor(3) as pool:
        desks = [pool.submit(keep_saving, site) for _desk in range(3)]
        try:
            all_busy.wait()
            said = operator.run("restore", tmp_path / "morning.backup")
        finally:
            restoring.clear()
        for desk in desks:
            desk.result()
        site.sign_in()
        assert Call(site, **DETAILS).send(do="save").response.status == 200

    (copy,) = (operator.folder / "backups").iterdir()
    assert acknowledged and quote_numbers(copy) == acknowledged
    assert refusals and all(DETAILS["address"] in refusal.text for refusal in refusals)
    assert f"only in that copy: {len(acknowledged)}\n" in said


@pytest.fixture
def browser_client(shipped):
    """Signed in, and checked for CSRF as a browser is."""
    user = member("staff-a")
    user.is_staff = user.is_superuser = True
    user.save()
    client = Client(enforce_csrf_checks=True)
    client.force_login(user)
    return client


@pytest.fixture
def restore(browser_client, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    backup.write(tmp_path / "site.backup")
    return lambda: backup.restore(tmp_path / "site.backup")


def submit(client, response, **changes):
    page = Page(response.text)
    *_, form = (found for tag, found in page.elements if tag == "form" and found.get("method") == "post")
    return client.post(form.get("action") or response.wsgi_request.path, page.fields() | changes)


def test_a_restore_waits_for_a_save_under_way_and_lets_no_new_one_begin():
    with in_another_process(gate.writing) as is_saving:
        assert is_saving.wait(30)
        restoring = in_another_process(gate.closed)
        has_begun = restoring.__enter__()
        with pytest.raises(gate.Closed):
            for _attempt in range(3000):
                with gate.writing():
                    assert not has_begun.wait(0.01)
        assert not has_begun.is_set()
    assert has_begun.wait(30)
    restoring.__exit__(None, None, None)
    with gate.writing():
        pass


@pytest.mark.parametrize("headers", [{}, {"HX-Request": "true"}], ids=["form", "script"])
def test_a_call_refused_during_a_restore_is_saved_afterwards_without_retyping(
    browser_client, restore, headers
):
    client = browser_client
    token = Page(client.get("/desk/").text).fields()["csrfmiddlewaretoken"]
    call = Call(client, csrfmiddlewaretoken=token, **DETAILS, note='一行目\n"><b>')
    with a_restore_running():
        refusal = client.post("/desk/", call.fields | {"do": "save"}, headers=headers)
    assert (refusal.status_code, refusal["Retry-After"]) == (503, "5")
    assert "復元中" in refusal.text and "no-store" in refusal["Cache-Control"]
    assert not Quote.objects.exists()

    restore()
    sign_in = submit(client, refusal)
    submit(client, submit(client, sign_in, username="staff-a", password=PASSWORD))

    quote = Quote.objects.get()
    assert (quote.name, quote.note) == (DETAILS["name"], '一行目\n"><b>')


def test_an_admins_form_refused_during_a_restore_is_saved_afterwards_without_retyping(
    browser_client, restore
):
    client, levy = browser_client, Levy.objects.get(from_bill="2026-05")
    form = client.get(f"/admin/plans/levy/{levy.pk}/change/")
    with a_restore_running():
        refusal = submit(client, form, levy_per_kwh="4.19")
    assert refusal.status_code == 503

    restore()
    sign_in = submit(client, refusal)
    mistyped = submit(client, sign_in, username="staff-a", password="wrong")
    assert "パスワードが違います" in mistyped.text
    review = submit(client, submit(client, mistyped, username="staff-a", password=PASSWORD))
    submit(client, review, _confirm="1")

    assert Levy.objects.latest("from_bill").levy_per_kwh == Decimal("4.19")


def test_a_forged_form_stays_forged_when_it_is_sent_again(browser_client):
    Operator(name="見本").save()
    with a_restore_running():
        refusal = browser_client.post("/admin/desk/operator/1/change/", {"name": "forged"})
    assert "The form has expired" in submit(browser_client, refusal).text


def test_during_a_restore_customers_still_compare_and_upload_but_nothing_is_written(shipped, client):
    before = all_data()
    usage = SimpleUploadedFile("usage.csv", "年月,使用量(kWh)\n2026/07,310\n2026/08,402\n".encode())
    with a_restore_running():
        assert client.get(f"/?{QUERY}").status_code == 200
        assert client.post("/api/v1/usage", {"file": usage}).status_code == 200
        assert client.post("/code/", {"query": QUERY}).status_code == 503
        sign_in = client.post("/desk/login/", {"username": "sales-a", "password": PASSWORD})
    assert sign_in.status_code == 503 and PASSWORD not in sign_in.text
    assert all_data() == before
