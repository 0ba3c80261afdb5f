import pytest

from plans import revision
from plans.changes.describing import describe
from plans.changes.recording import recording
from plans.changes.reverting import CannotRevert, revert
from plans.models import ChangeSet, Plan, RateTable, Retailer
from tests.factories import PlanFactory
from tests.plans.sheets import everything, load, parameters, rates

pytestmark = pytest.mark.usefixtures("shipped")


def latest():
    return ChangeSet.objects.first()


def undo(change_set):
    with recording("revert") as recorder:
        revert(change_set, recorder)


def test_a_write_that_sends_no_signal_is_recorded_and_reaches_every_worker():
    before = revision.current()
    with recording("form", "rates-a"):
        Plan.objects.filter(slug="otoku-simple").update(on_sale=False)
    [change] = latest().changes.all()
    assert (latest().author, change.old["on_sale"], change.new["on_sale"]) == ("rates-a", True, False)
    assert revision.current() != before


def test_an_import_is_reverted_as_one_and_the_revert_can_be_reverted():
    before = everything()
    load(rates(), parameters({"name": "paper_fee", "from_bill": "2025-11", "value": "230"}))
    after = everything()
    undo(latest())
    assert everything() == before
    undo(latest())
    assert everything() == after


def test_a_deleted_retailer_comes_back_with_all_that_went_with_it():
    before = everything()
    with recording("form"):
        Plan.objects.filter(retailer__slug="grandata").delete()
        Retailer.objects.get(slug="grandata").delete()
    titles = [row.title for row in describe(list(latest().changes.all()))]
    assert "グランデータ 全エリア 紙の明細の発行手数料 2023-07" in titles
    undo(latest())
    assert everything() == before


def test_a_revert_refuses_while_a_later_change_to_the_same_row_stands():
    load(rates({}, {"area": "chubu"}))
    first = latest()
    load(rates({"tier1": "26"}))
    second, before = latest(), everything()
    with pytest.raises(CannotRevert, match="東京") as refusal:
        undo(first)
    assert (refusal.value.later, everything()) == ([second], before)

    undo(second)
    undo(first)
    assert not RateTable.objects.filter(plan__slug="otoku-simple").exists()


def test_a_revert_does_not_take_later_rows_down_with_a_new_plan():
    with recording("form"):
        PlanFactory(slug="sample", retailer=Retailer.objects.get(slug="haluene"))
    added = latest()
    load(rates({"plan": "sample"}))
    with pytest.raises(CannotRevert, match="まで削除"):
        undo(added)
    assert RateTable.objects.filter(plan__slug="sample").exists()


@pytest.mark.parametrize(
    "later", [lambda: load(rates()), lambda: Plan.objects.get(slug="otoku-simple").delete()]
)
def test_a_deleted_row_stays_deleted_if_its_place_is_taken_or_its_plan_is_gone(later):
    load(rates())
    with recording("form"):
        RateTable.objects.filter(plan__slug="otoku-simple").delete()
    deletion = latest()
    later()
    with pytest.raises(CannotRevert, match="後から行われた変更"):
        undo(deletion)


def test_a_revert_may_not_leave_the_thresholds_crossed():
    load(parameters({"area": "tokyo", "name": "market_charge_above", "value": "15"}))
    raised = latest()
    load(parameters({"area": "tokyo", "name": "market_refund_below", "value": "12"}))
    with pytest.raises(CannotRevert, match="還元基準単価"):
        undo(raised)


def test_the_first_load_cannot_be_reverted():
    with pytest.raises(CannotRevert):
        undo(ChangeSet.objects.get(origin="first_load"))
