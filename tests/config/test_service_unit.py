import configparser
import re


def test_the_documented_unit_waits_for_a_slow_database_and_never_gives_up(settings):
    manual = (settings.ASSETS_DIR / "docs/operations.md").read_text()
    unit = configparser.ConfigParser()
    unit.read_string(re.search(r"```ini\n(.*?)```", manual, re.DOTALL)[1])
    assert {"network-online.target", "postgresql.service"} <= set(unit["Unit"]["After"].split())
    assert unit["Unit"].getint("StartLimitIntervalSec") == 0
    assert unit["Service"]["Restart"] == "on-failure" and unit["Service"].getint("RestartSec") > 0
