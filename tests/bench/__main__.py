"""Measures the product against its speed targets: `python -m tests.bench [SECTION…]`."""

import argparse
import logging
import os
import platform
import re
import sqlite3
import sys
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

SECTIONS = ("tiers", "api", "engine", "page", "queries", "scale", "load", "usage", "uploads")


def main():
    options = _options()
    with TemporaryDirectory() as scratch:
        _start_django(Path(scratch, "data"))
        from django.db import connection

        from tests.bench import load, page, pysam, speed, uploads, usage

        sections = {
            "tiers": pysam.check_tiers,
            "api": lambda: speed.api(options.rounds),
            "engine": lambda: speed.engine(options.rounds),
            "page": lambda: page.run(options.rounds),
            "queries": speed.database_queries,
            "scale": lambda: speed.scale(options.rounds),
            "load": lambda: load.run(options.seconds),
            "usage": lambda: [*usage.run(), "  target: 52,560 rows in under 2 s and 200 MB"],
            "uploads": uploads.run,
        }
        print(_hardware(), flush=True)
        with closing(sqlite3.connect(":memory:")) as shipped:
            connection.ensure_connection()
            connection.connection.backup(shipped)
            for name in options.sections or SECTIONS:
                print(f"\n[{name}]", *sections[name](), sep="\n", flush=True)
                # Sections add invented prices, and each starts from the shipped catalogue.
                connection.ensure_connection()
                shipped.backup(connection.connection)


def _options():
    parser = argparse.ArgumentParser(prog="python -m tests.bench", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"default: {' '.join(SECTIONS)}")
    parser.add_argument("--seconds", type=float, default=60, help="length of the load (default: 60)")
    parser.add_argument("--rounds", type=int, default=100, help="queries behind each median (default: 100)")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"no section {', '.join(sorted(unknown))}; choose from {', '.join(SECTIONS)}")
    if options.rounds < 1 or not 0 < options.seconds <= 3600:
        parser.error("--rounds must be at least 1, and --seconds above 0 and at most 3600")
    return options


def _start_django(folder):
    """On a database of its own, whatever the environment names."""
    import django

    for name in [name for name in os.environ if name.startswith("DENKI_") or name == "DATABASE_URL"]:
        del os.environ[name]
    os.environ.update(DENKI_DATA_DIR=str(folder), DJANGO_SETTINGS_MODULE="config.settings")
    django.setup()
    logging.disable(logging.INFO)
    from config import startup

    startup.prepare()


def _hardware():
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", cpuinfo.read_text()) if cpuinfo.exists() else None
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GB, "
        f"{platform.system()}, Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}; "
        f"load average {os.getloadavg()[0]:.1f} at the start"
    )


if __name__ == "__main__":
    sys.exit(main())
