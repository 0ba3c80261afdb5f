import json

import pytest
from django.core.management import CommandError, call_command

pytestmark = pytest.mark.usefixtures("shipped")

TOKYO = "--area tokyo --size 30 --kwh 260 --lang en"


@pytest.fixture
def run(capsys):
    def run(arguments):
        call_command("compare", *arguments.split())
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize("flag", ["--long-term", "--long-term 1"])
def test_json_is_the_apis_answer(run, client, flag):
    plans = "--plan epark-standard --plan chiiki-simple-m"
    typed = "--current-basic 900 --current-energy 120:29.85,36.45 --current-adjustment -2.5"
    printed = run(f"{TOKYO} --customer corporation {flag} {plans} {typed} --json")
    query = (
        "area=tokyo&size=30&kwh=260&lang=en&customer=corporation&long_term=1&plan=epark-standard&"
        "plan=chiiki-simple-m&current_basic=900&current_energy=120:29.85,36.45&current_adjustment=-2.5"
    )
    assert json.loads(printed) == client.get(f"/api/v1/compare?{query}").json()


def test_the_table_sets_ranked_plans_apart_and_shows_their_totals(run):
    ranked, unranked = run(TOKYO).split("Plans without a rank")
    assert ranked.index("regulated-tokyo") < ranked.index("330,951") < ranked.index("ecotoku-simple")
    assert "otoku-simple-plus" in unranked and "otoku-simple-plus" not in ranked


def test_an_unknown_fee_is_printed_as_unknown(run):
    assert "不明" in run(f"{TOKYO} --plan ecolog-standard --lang ja")


def test_detail_prints_the_lines_of_each_bill(run):
    printed = run(f"{TOKYO} --plan regulated-tokyo --months 1 --detail")
    assert "1,176.18" in printed and "7,769" in printed


def test_a_plan_asked_for_by_name_says_why_it_is_missing(run):
    assert "For businesses only." in run(f"{TOKYO} --plan otoku-smart")


def test_bad_input_names_the_option_and_exits_with_2(run, capsys):
    with pytest.raises(CommandError, match=r"--reading-day: .* 28") as refusal:
        run(f"{TOKYO} --reading-day 31 --json")
    assert refusal.value.returncode == 2
    assert list(json.loads(capsys.readouterr().out)["errors"]) == ["reading_day"]


def test_it_prints_the_cost_of_leaving_before_the_verdict(run):
    bills = "--paid 2026-04:300:11900 --paid 2026-05:240:10400"
    printed = run(f"{TOKYO} --current-plan otoku-simple-plus --current-start 2024-08 {bills}")
    assert 0 < printed.index("costs ¥13,650") < printed.index("Wait until July 2027")
