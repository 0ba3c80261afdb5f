import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.usage import UsageError, read_usage
from billing.usage.files import about_file
from plans.tables import MAX_FILE_BYTES


class Command(BaseCommand):
    help = "Print the monthly kWh in usage files (CSV, TSV or xlsx) as JSON."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            readings = read_usage([_load(path) for path in options["files"]], timezone.localdate())
        except UsageError as problem:
            raise CommandError(problem) from None
        self.stdout.write(json.dumps(readings.as_json()))
        if options["verbosity"] > 0:
            for note in readings.notes:
                self.stderr.write(note, style_func=str)


def _load(path: Path) -> tuple[str, bytes]:
    try:
        with path.open("rb") as file:
            # One byte past the limit is enough to be refused.
            return path.name, file.read(MAX_FILE_BYTES + 1)
    except OSError:
        problem = _("The file cannot be opened. Check its name, and that you may read it.")
        raise UsageError(about_file(path.name, problem)) from None
