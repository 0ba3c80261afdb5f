from tests.desk.calls import DETAILS, Call, Tab, signed_in


def test_a_save_keeps_what_a_colleague_added_meanwhile(sales):
    call = Call(sales, name="見本", address="旧住所")
    quote = call.save()
    Tab(signed_in("manager-a", "Sales manager"), quote.get_absolute_url()).read_page().read_page().type(
        note="折り返し"
    ).save()
    quote = call.type(address="").save()
    assert (quote.address, quote.note, quote.ticks.count()) == ("", "折り返し", 4)
    assert "ほかの担当者" in call.message.text and call.fields["note"] == ["折り返し"]
    later = call.type(kwh="300").save()
    assert (later.previous, later.note) == (quote, "折り返し")


def test_two_tabs_on_one_quote_keep_both_notes(sales):
    address = Call(sales, note="初回").save().get_absolute_url()
    first, second = Tab(sales, address), Tab(sales, address)
    first.type(note="初回\r\n夕方がよい").save()
    assert second.type(note="初回\r\n家族と相談").save().note == "初回\n夕方がよい\n家族と相談"
    assert first.type(name="見本").save().note == "初回\n夕方がよい\n家族と相談"


def test_a_field_that_two_tabs_changed_is_overwritten_only_once_the_other_value_was_shown(sales):
    call = Call(sales, address="一丁目")
    Tab(sales, call.save().get_absolute_url()).type(address="二丁目").save()
    assert call.type(address="三丁目").save().address == "二丁目"
    assert "「二丁目」" in call.text and call.fields["address"] == ["三丁目"]
    assert call.save().address == "三丁目"


def test_a_stale_tab_does_not_withdraw_an_application_that_it_has_not_seen(sales):
    call = Call(sales, **DETAILS).tick_all()
    stale = Tab(sales, call.save().get_absolute_url())
    call.save("apply")
    assert stale.save("decline").outcome == "applied" and "申込み済み" in stale.message.text
    assert stale.save("decline").outcome == "declined"
