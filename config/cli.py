"""The `denki-compare` command: `manage.py` under another name, which first sets up its data folder."""

import os
import sys

import django
from django.core.management import execute_from_command_line, get_commands
from django.db import DatabaseError

from config.environment import BadSetting

_OUR_PACKAGES = {"config", "plans", "billing"}
_BORROWED_COMMANDS = {"createsuperuser", "changepassword", "clearsessions", "runserver"}


def _needs_database(arguments: list[str]) -> bool:
    if not arguments or {"-h", "--help"} & set(arguments):
        return False
    command = arguments[0]
    if command == "restore":  # It checks its file before it touches anything.
        return False
    package = get_commands().get(command, "").partition(".")[0]
    return package in _OUR_PACKAGES or package == "axes" or command in _BORROWED_COMMANDS


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    try:
        django.setup()
        if _needs_database(sys.argv[1:]):
            _prepare()
        execute_from_command_line(sys.argv)
    except BadSetting as error:
        sys.exit(f"denki-compare: {error}")
    except BrokenPipeError:  # The reader, such as `head`, has had enough; Python would flush again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)


def _prepare() -> None:
    from config import startup  # It imports models, which must wait for django.setup().

    try:
        startup.prepare()
    except DatabaseError as error:
        raise BadSetting(startup.unusable(error)) from error
