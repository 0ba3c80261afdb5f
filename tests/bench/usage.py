"""Time and peak memory for reading half-hourly rows: `python -m tests.bench.usage`.

Each file is read in a new process, so the peak is that of Django and the reader alone.
"""

import csv
import json
import os
import random
import re
import resource
import subprocess
import sys
import time
from datetime import date, timedelta
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

THREE_YEARS = 52_560
SIZES = (THREE_YEARS, 2 * THREE_YEARS, 4 * THREE_YEARS)
RUNS = 3
HEADER = (
    "お客さま番号,事業所コード,ご請求番号,供給地点特定番号,年月日,曜日,休祝日,契約メニュー,ご使用量,売電量"
)
CUSTOMER = ["00000-00000-0-00", "000", "0000000000", "0300000000000000000000"]


def run() -> list[str]:
    with TemporaryDirectory() as folder:
        files = {}
        for name, write in (("CSV", _write_csv), ("xlsx", _write_workbook)):
            for size in SIZES:
                path = Path(folder, f"{name}-{size}")
                tenths = random.Random(size).choices(range(1, 15), k=size)
                write(path, _rows(tenths))
                files[path] = name, size, sum(tenths)
        # The sizes take turns, so that a busy spell on the machine does not fall on one of them.
        rounds = [{path: measure_apart(path) for path in files} for _ in range(RUNS)]
        return [_line(path, *file, [each[path] for each in rounds]) for path, file in files.items()]


def _line(path, name, size, tenths, runs):
    if any(result["tenths"] != tenths for result in runs):
        raise AssertionError(f"{name} with {size} rows was misread")
    seconds, cpu = (median(result[key] for result in runs) for key in ("seconds", "cpu"))
    return (
        f"Usage {name}, {size:,} rows ({path.stat().st_size / 2**20:.1f} MB): {seconds:.2f} s, "
        f"{cpu / size * 1e6:.1f} µs of CPU a row, peak {max(result['peak'] for result in runs):.0f} MB"
    )


def _rows(tenths):
    yield HEADER.split(",")
    for index, figure in enumerate(tenths):
        day, end = date(2014, 1, 1) + timedelta(index // 48), (index % 48 + 1) * 30
        when = f"{day:%Y/%m/%d} {end // 60:02}:{end % 60:02}"
        yield [*CUSTOMER, when, "月火水木金土日"[day.weekday()], None, "従量電灯B", figure / 10, None]


def _write_csv(path, rows):
    with path.open("w", encoding="cp932", newline="") as file:
        csv.writer(file).writerows(rows)


def _write_workbook(path, rows):
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(path)


def measure_apart(path, cap_megabytes=1024):
    command = [sys.executable, "-m", "tests.bench.usage", str(path), str(cap_megabytes)]
    return json.loads(subprocess.check_output(command, cwd=Path(__file__).parents[2]))


def _measure(path, cap_megabytes):
    import django

    resource.setrlimit(resource.RLIMIT_AS, (cap_megabytes * 2**20,) * 2)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()
    from billing.usage import read_usage

    start, cpu = time.perf_counter(), time.process_time()
    readings = read_usage([(path.name, path.read_bytes())], date(2026, 12, 21))
    readings.bills(15)
    return {
        "seconds": time.perf_counter() - start,
        "cpu": time.process_time() - cpu,
        "peak": peak_megabytes(),
        "tenths": int(sum(readings.months.values()) * 10),
    }


def peak_megabytes():
    # On Linux, getrusage would include the peak of the process that started this one.
    if (status := Path("/proc/self/status")).exists():
        return int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


if __name__ == "__main__":
    print(json.dumps(_measure(Path(sys.argv[1]), int(sys.argv[2]))) if sys.argv[1:] else "\n".join(run()))
