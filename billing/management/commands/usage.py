import json
import shlex
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.engine.codes import ContractKind
from billing.usage import Kind, Unit, UsageError, read_usage, report
from billing.usage.choice import Column
from billing.usage.files import about_file
from billing.usage.forms import OptionsForm
from plans.tables import MAX_FILE_BYTES


class Command(BaseCommand):
    help = "Print the monthly kWh in usage files (CSV, TSV or xlsx) as JSON."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument(
            "--column", help="the column to read: its heading, its number, or a sensor's name"
        )
        parser.add_argument("--unit", help=f"the unit of its figures: {', '.join(Unit)}")
        parser.add_argument("--kind", help=f"what they are: {', '.join(Kind)}")
        parser.add_argument("--contract", help=f"to check the result against: {', '.join(ContractKind)}")
        parser.add_argument("--size", help="the contract's size")
        parser.add_argument("--detail", action="store_true", help="add how the files were read to the JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        form = OptionsForm(options)
        if not form.is_valid():
            raise CommandError("\n".join(f"--{name}: {errors[0]}" for name, errors in form.errors.items()))
        try:
            readings = read_usage(
                [_load(path) for path in options["files"]], timezone.localdate(), form.choice
            )
        except UsageError as problem:
            advice = [] if problem.offered is None else _how_to_choose(problem.offered)
            raise CommandError("\n".join([str(problem), *advice])) from None
        details = report.details(readings, form.stated_contract)
        self.stdout.write(
            json.dumps({**readings.as_json(), **(details if options["detail"] else {})}, ensure_ascii=False)
        )
        if options["verbosity"] > 0:
            advice = _how_to_choose(readings.offered) if details["check"] else []
            for line in details["notes"] + details["check"] + advice:
                self.stderr.write(line, style_func=str)


def _how_to_choose(offered: list[Column]) -> list[str]:
    options = [f"--column {shlex.quote(column.value)}  # {column.label}" for column in offered]
    options += [f"--unit {'|'.join(Unit)}", f"--kind {'|'.join(Kind)}"]
    return [_("To read the files another way:"), *(f"  {option}" for option in options)]


def _load(path: Path) -> tuple[str, bytes]:
    try:
        with path.open("rb") as file:
            # One byte past the limit is enough to be refused.
            return path.name, file.read(MAX_FILE_BYTES + 1)
    except OSError:
        problem = _("The file cannot be opened. Check its name, and that you may read it.")
        raise UsageError(about_file(path.name, problem)) from None
