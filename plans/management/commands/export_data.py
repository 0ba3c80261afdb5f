from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import transaction
from django.utils.translation import gettext as _

from plans import revision
from plans.sheets import exporting
from plans.sheets.layouts import LAYOUTS


class Command(BaseCommand):
    help = "Write the catalogue's sheets, in the layouts that import_data reads."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("folder", type=Path, metavar="FOLDER")
        parser.add_argument("--format", choices=["csv", "xlsx"], default="csv", dest="extension")
        parser.add_argument("--japanese", action="store_true", help="write headings and choices in Japanese")

    def handle(self, *args: Any, folder: Path, extension: str, japanese: bool, **options: Any) -> None:
        with transaction.atomic():
            revision.lock()  # An import between two sheets would leave them from different moments.
            sheets = [exporting.stored(layout, in_japanese=japanese) for layout in LAYOUTS.values()]
        try:
            Path(folder).mkdir(parents=True, exist_ok=True)
            for sheet in sheets:
                path = Path(folder, f"{sheet.layout.name}.{extension}")
                path.write_bytes(
                    exporting.as_csv(sheet) if extension == "csv" else exporting.as_xlsx([sheet])
                )
                self.stdout.write(str(path))
        except OSError as error:
            message = _("%(path)s cannot be written (%(reason)s).")
            raise CommandError(
                message % {"path": error.filename or folder, "reason": error.strerror}
            ) from None
