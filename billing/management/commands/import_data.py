from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _

from billing.review.effects import foresee
from plans.changes.alerts import Alert
from plans.changes.describing import Kind
from plans.changes.slips import slips
from plans.models import Change
from plans.sheets.importing import import_files
from plans.sheets.reading import File
from plans.tables import MAX_FILE_BYTES

_MOST_LINES = 200


class Command(BaseCommand):
    help = "Load CSV or xlsx sheets, or JEPX's or the customs' own files: all or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help="list what would change, and save nothing")
        parser.add_argument(
            "--strict", action="store_true", help="refuse whatever the admin's review would want a tick for"
        )

    def handle(
        self, *args: Any, files: list[Path], dry_run: bool, strict: bool, verbosity: int, **options: Any
    ) -> None:
        names = [Path(path).name for path in files]
        # The history shows these names, so a folder is named only where it tells two files apart.
        contents = [_read(Path(path), full_name=len(set(names)) < len(names)) for path in files]
        report = import_files(contents, dry_run=dry_run, strict=strict, reviewer=_reviewer)
        if (dry_run or verbosity > 1) and not report.faults:
            for outcome in report.outcomes:
                if outcome.kind != Kind.UNCHANGED:
                    self.stdout.write(f"{outcome.where}: {outcome.kind.label}: {outcome.row}")
        for warning in report.warnings:
            self.stdout.write(_("Warning: %(text)s") % {"text": warning}, self.style.WARNING)
        for fault in [*report.faults, *report.alerts][:_MOST_LINES]:
            self.stderr.write(str(fault))
        if report.faults:
            raise CommandError(
                f"{report.summary()}\n" + _("Nothing was imported. Mend the faults and retry.")
            )
        if report.alerts:
            raise CommandError(
                _(
                    "Nothing was imported: the points above need a tick. If they are right, import the "
                    "files in the admin, or without --strict."
                )
            )
        self.stdout.write(report.summary())
        if dry_run:
            self.stdout.write(_("This was a dry run: nothing was saved."))


def _reviewer() -> Callable[[list[Change]], list[Alert]]:
    effects_of = foresee()
    return lambda changes: slips(changes) + effects_of(changes).alerts


def _read(path: Path, *, full_name: bool) -> File:
    try:
        with path.open("rb") as file:
            name = str(path) if full_name else path.name
            return name.encode(errors="replace").decode(), file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        message = _("%(path)s cannot be opened (%(reason)s). Nothing was imported.")
        raise CommandError(message % {"path": path, "reason": error.strerror}) from None
