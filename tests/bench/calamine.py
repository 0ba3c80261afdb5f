"""Our xlsx reader against python-calamine, which must be installed: `python -m tests.bench.calamine`.

Each goes through every row of a workbook in a new process without Django's apps, under a 1 GB cap.
"""

import resource
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.bench import usage, workbooks


def run():
    corners = '<row r="1"><c r="A1"><v>1</v></c></row><row r="400000"><c r="IF400000"><v>1</v></c></row>'
    files = {
        "52,560 rows, 10 columns": workbooks.half_hours(usage.THREE_YEARS, extra_columns=8),
        "499,000 rows, 2 columns": workbooks.half_hours(),
        "499,000 rows, 20 columns": workbooks.half_hours(extra_columns=18),
        "two cells, A1 and IF400000": workbooks.workbook(corners),
    }
    with TemporaryDirectory() as folder:
        for name, data in files.items():
            (path := Path(folder, "file")).write_bytes(data)
            for reader in READERS:
                command = [sys.executable, "-m", "tests.bench.calamine", reader, path]
                done = subprocess.run(command, capture_output=True, text=True, check=False)
                failure = f"status {done.returncode}, {done.stderr[:60]!r}"
                print(f"{name}, {reader}: {done.stdout.strip() or failure}")


def _ours(path):
    from plans.tables import Allowance, read_packed

    return read_packed(path.read_bytes(), Allowance())[0].rows


def _calamine(path):
    from python_calamine import CalamineWorkbook

    with path.open("rb") as file:
        return CalamineWorkbook.from_filelike(file).get_sheet_by_index(0).iter_rows()


READERS = {"ours": _ours, "calamine": _calamine}

if __name__ == "__main__" and sys.argv[1:]:
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
    rows = sum(1 for _row in READERS[sys.argv[1]](Path(sys.argv[2])))
    print(f"{rows:,} rows, {time.process_time():.1f} s of CPU, peak {usage.peak_megabytes():.0f} MB")
elif __name__ == "__main__":
    run()
