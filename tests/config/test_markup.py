"""Markup typed into any name, note or source stays text, on every page and in every chart."""

import re

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import models
from django.db.models import F, Value
from django.db.models.functions import Concat, Left

from billing.desk.models import Quote
from plans.changes import recording
from plans.models import Place
from tests.config.pages import QUERY, Page, addresses
from tests.desk.calls import DETAILS, QUOTED, SHOP, Call, set_operator

# It leaves either kind of attribute with one named zz, and opens an element named zz.
MARKUP = "\" zz ' zz ><zz>"
SHOP_QUERY = "area=tokyo&contract=kva&size=10&kwh=800&customer=corporation&long_term=1"
PICKS = "pick=regulated-tokyo&pick=ecotoku-start&pick=chiiki-business-f"
OWN_PRICES = (
    "current_basic=900&current_energy=31&offer_plan=chiiki-business-f&offer_basic=800&offer_energy=27"
)


def is_free_text(field):
    is_text = type(field) in (models.CharField, models.TextField)
    return is_text and not field.choices and (field.max_length or 99) >= len(MARKUP) + 4


def spoil_catalogue(source):
    with recording.recording("form", author=MARKUP, subject=MARKUP):
        for model in recording.catalogue_models():
            for field in filter(is_free_text, [] if model is Place else model._meta.fields):
                spoilt = Left(
                    Concat(Value(MARKUP), F(field.name), output_field=field), field.max_length or 999
                )
                model.objects.update(**{field.name: source + MARKUP if field.name == "source" else spoilt})


def faults(html):
    for tag, attributes in Page(html).elements:
        if tag == "zz" or "zz" in attributes:
            yield f"markup came alive in <{tag}>"
        for name, value in attributes.items():
            if name in ("href", "src", "action") and re.match(
                r"\s*(?!https?:|tel:|mailto:|data:image/)\w+:", value
            ):
                yield f"{name}={value}"
            if name == "style" or name.startswith(("on", "hx-on")):
                yield f"the policy would block {name}= in <{tag}>"


def test_the_search_for_live_markup_finds_it():
    for html in (f"<p>{MARKUP}</p>", f'<p title="{MARKUP[:5]}">', '<a href="javascript:alert(1)">'):
        assert list(faults(html))


@pytest.mark.parametrize(
    ("source", "language"), [("javascript:alert(1)//", "ja"), ("https://example.jp/", "en")]
)
def test_markup_stays_text_on_every_page(shipped, client, source, language):
    spoil_catalogue(source)
    set_operator(name=MARKUP, phone=MARKUP, hours=MARKUP, privacy_notice=MARKUP)
    client.force_login(User.objects.create_superuser("admin-a", first_name=MARKUP, last_name=MARKUP))
    client.get("/", {"lang": language})
    texts = ("name", "furigana", "contact_person", "address", "current_supplier", "customer_number", "note")
    call = Call(client, SHOP | QUOTED, **DETAILS | dict.fromkeys(texts, MARKUP)).tick_all()
    call.save("apply")
    assert Quote.objects.get().name == MARKUP

    pages = {address: client.get(address) for address in addresses().values()}
    for address in [
        f"/?{QUERY}",
        f"/?{SHOP_QUERY}&{PICKS}",
        f"/?{SHOP_QUERY}&{OWN_PRICES}&add_ons=all",
        f"/bills/ecotoku-start/?{QUERY}",
        f"/bills/chiiki-business-f/?{SHOP_QUERY}",
        "/plans/chiiki-business-f/",
        "/plans/regulated-tokyo/",
    ]:
        pages[address] = client.get(address)
        assert MARKUP in "".join(Page(pages[address].text).words), address
    pages["the desk"] = call.response
    pages["a short code"] = client.post("/code/", {"query": QUERY})
    for address in ("/", "/plans/", "/desk/", "/desk/quotes/"):
        typed = dict.fromkeys(["q", "kwh", "size", "postal_code", "plan", "pick", "name", "leave"], MARKUP)
        pages[f"typed into {address}"] = client.get(address, typed)
    for address in ("/usage/", "/admin/sheets/"):
        sheet = f"from_bill,levy_per_kwh,status,source\n{MARKUP},{MARKUP},confirmed,{MARKUP}"
        upload = [SimpleUploadedFile(f"{MARKUP}.csv", sheet.encode()) for _name in range(2)]
        pages[f"sent to {address}"] = client.post(address, dict(zip(["file", "files"], upload, strict=True)))

    html = {name: page.text for name, page in pages.items() if "html" in page.get("Content-Type", "")}
    assert {(name, fault) for name, text in html.items() for fault in faults(text)} == set()
    assert sum(MARKUP in "".join(Page(text).words) for text in html.values()) >= 50
