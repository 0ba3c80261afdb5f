import json

import pytest
from django.core.management import CommandError, call_command

from tests.billing.usage.builders import as_text, daily


def test_the_command_prints_the_months_of_all_its_files(tmp_path, capsys):
    one, two = tmp_path / "one.csv", tmp_path / "two.txt"
    one.write_bytes(as_text(daily("2026-01-01", 10, "9.7"), encoding="cp932"))
    two.write_bytes(as_text(daily("2026-01-05", 7, "9.7"), "\t", "utf-16"))
    call_command("usage", one, two)
    printed = capsys.readouterr()
    assert json.loads(printed.out) == {
        "months": {"2026-01": 106.7},
        "partial": ["2026-01"],
        "month_basis": "calendar",
    }
    assert "counted once" in printed.err


@pytest.mark.parametrize(("content", "says"), [(None, "cannot be opened"), (b"%PDF-1.4", "PDF")])
def test_the_command_fails_with_the_name_of_the_file_and_the_cause(tmp_path, content, says):
    path = tmp_path / "bill.csv"
    if content:
        path.write_bytes(content)
    with pytest.raises(CommandError, match=f"bill.csv: .*{says}"):
        call_command("usage", path)
