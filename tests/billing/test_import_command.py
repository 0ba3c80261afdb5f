"""`import_data --strict` refuses whatever the review would want a tick for."""

import pytest
from django.core.management import CommandError, call_command

from plans.models import ChangeSet
from tests.plans.sheets import everything, load, rates

NEED_A_TICK = {
    "25.20 から 252.00": rates({"tier1": "252.0"}),
    "規制料金（120 / 300）": rates({"area": "chubu", "tier1_to": "3000", "tier2": "26"}),
    "差額が出なくなります": "plan,baseline_for\nregulated-tokyo,\n",
    "おすすめの判定が変わります": "plan,condition\nterasel-cho,見本の条件\n",
}


@pytest.fixture
def run(shipped, tmp_path):
    load(rates())

    def run(sheet, *flags):
        (tmp_path / "sheet.csv").write_text(sheet)
        call_command("import_data", tmp_path / "sheet.csv", *flags)

    return run


@pytest.mark.parametrize("said", NEED_A_TICK)
def test_strict_saves_nothing_and_fails_even_in_a_dry_run(run, capsys, said):
    before = everything(), ChangeSet.objects.count()
    for flags in (["--strict"], ["--strict", "--dry-run"]):
        with pytest.raises(CommandError, match="何も取り込んでいません"):
            run(NEED_A_TICK[said], *flags)
        assert said in capsys.readouterr().err
    assert (everything(), ChangeSet.objects.count()) == before

    run(NEED_A_TICK[said])
    assert said in capsys.readouterr().out
    assert everything() != before[0]


def test_strict_takes_good_data(run):
    before = everything()
    run(rates({"tier1": "26"}), "--strict", "--dry-run")
    assert everything() == before
    run(rates({"tier1": "26"}), "--strict")
    assert everything() != before
