from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError, connection

from config import backup, startup


class Command(BaseCommand):
    help = "Write the catalogue, history, users and quotes to one file. Safe while serving."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        file = Path(file)
        if file.resolve() in (connection.settings_dict["NAME"], settings.DATA_DIR / "secret-key"):
            raise CommandError(f"The site itself runs on {file}. Name another file.")
        if file.exists() and not file.is_file():
            raise CommandError(f"{file} is not a file. Name one, such as denki.backup.")
        try:
            file.parent.mkdir(parents=True, exist_ok=True)
            contents = backup.write(file)
        except OSError as error:
            raise CommandError(f"{file} cannot be written: {error.strerror}.") from error
        except DatabaseError as error:
            raise CommandError(startup.unusable(error)) from error
        self.stdout.write(f"Wrote {file} ({file.stat().st_size:,} bytes; {contents}).")
        if not contents.users:
            self.stderr.write(
                "This database has no users. "
                "If the site has, set DENKI_DATA_DIR or DATABASE_URL as for its server."
            )
