"""What each scenario replays, and how today's market compares with the one that is assumed."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.engine.money import round_to_sen
from billing.engine.scenario import Scenario
from billing.engine.stay import Stay
from billing.query.page_form import PageForm
from billing.wording import labels


class ScenarioLine(NamedTuple):
    scenario: Scenario
    replays: str
    is_chosen: bool
    query: str


def scenario_lines(form: PageForm, stay: Stay) -> list[ScenarioLine]:
    scenarios = stay.catalogue.scenarios.values()
    return [
        ScenarioLine(each, _replays(stay, each), each is stay.scenario, form.with_(scenario=each.slug))
        for each in scenarios
    ]


def _replays(stay: Stay, scenario: Scenario) -> str:
    jepx, fuel = stay.catalogue.areas[stay.query.area].jepx.latest, stay.catalogue.fuel_prices.latest
    if scenario.replay_from is not None:
        window = {
            "first": labels.month(scenario.replay_from),
            "last": labels.month(scenario.replay_from + 11),
        }
        return _("Repeats the market and fuel prices of %(first)s to %(last)s.") % window
    known = {_("market prices"): jepx, _("fuel prices"): fuel}
    latest = labels.listing([f"{name} {labels.month(month)}" for name, month in known.items() if month])
    if scenario.method == "latest":
        return _("Holds the latest month on record (%s).") % latest
    return _("Repeats the latest twelve months on record (up to: %s).") % latest


def latest_price_line(stay: Stay) -> str:
    area = stay.catalogue.areas[stay.query.area]
    latest, records = area.jepx.latest, area.jepx.records
    if latest is None:
        return ""
    default = next(iter(stay.catalogue.scenarios.values()))
    assumed = [price.value for price in area.jepx.over(range(latest + 1, latest + 13), default) if price]
    year_before = records.get(latest - 12)
    if not (assumed and year_before and year_before.value):
        return ""
    figures = {
        "area": labels.name(area),
        "month": labels.month(latest),
        "price": records[latest].value,
        "ratio": f"{records[latest].value / year_before.value:.1f}",
        "before": year_before.value,
        "scenario": labels.name(default),
        "mean": round_to_sen(sum(assumed[1:], assumed[0]) / len(assumed)),
    }
    return (
        _(
            "The latest JEPX price in %(area)s is ¥%(price)s a kWh (%(month)s), %(ratio)s times the "
            "¥%(before)s of a year before. The default scenario, “%(scenario)s”, assumes ¥%(mean)s on "
            "average."
        )
        % figures
    )
