"""The `denki-compare` command: `manage.py` under another name, which first sets up its data folder."""

import gc
import io
import os
import sys
from importlib.metadata import version

import django
from django.core.management import execute_from_command_line, get_commands, load_command_class
from django.db import DatabaseError

from config.environment import BadSetting

_OUR_PACKAGES = {"config", "plans", "billing"}
_BORROWED_COMMANDS = {"createsuperuser", "changepassword", "clearsessions", "runserver", "migrate"}


def _needs_database(arguments: list[str]) -> bool:
    if not arguments or {"-h", "--help"} & set(arguments):
        return False
    command = arguments[0]
    if command == "restore":  # It checks its file before it touches anything.
        return False
    package = get_commands().get(command, "").partition(".")[0]
    return package in _OUR_PACKAGES or package == "axes" or command in _BORROWED_COMMANDS


def _let_japanese_through() -> None:
    """In a locale without Japanese, a command would do its work and then fail to print the report."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if "円".encode(stream.encoding, "ignore") else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def main() -> None:
    _let_japanese_through()
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    # Imports and pages make many objects. By default they set off collections that walk all of Django.
    gc.set_threshold(20_000)
    try:
        if sys.argv[1:] in (["--version"], ["version"]):
            return print(f"denki-compare {version('denki-compare')}")
        django.setup()
        if sys.argv[1:] in ([], ["-h"], ["--help"], ["help"]):
            return print(_overview())
        if _needs_database(sys.argv[1:]):
            _prepare(sys.argv[1])
        execute_from_command_line(sys.argv)
    except BadSetting as error:
        sys.exit(f"denki-compare: {error}")
    except BrokenPipeError:  # The reader, such as `head`, has had enough; Python would flush again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)


def _overview() -> str:
    """Django's own list buries these among some forty others."""
    commands = get_commands()
    ours = sorted(name for name, app in commands.items() if app.partition(".")[0] in _OUR_PACKAGES)
    helps = {
        name: load_command_class(commands[name], name).help
        for name in (*ours, "createsuperuser", "changepassword")
    }
    lines = [f"  {name:21}{text.partition('. ')[0].rstrip('.')}" for name, text in helps.items()]
    return "\n".join(
        [
            "Usage: denki-compare COMMAND [--help]",
            "",
            *lines,
            "",
            "With Django's own: denki-compare help --commands",
        ]
    )


def _prepare(command: str) -> None:
    from config import startup  # It imports models, which must wait for django.setup().

    try:
        if command == "migrate":
            startup.ready_upgrade()
        else:
            startup.prepare()
    except DatabaseError as error:
        raise BadSetting(startup.unusable(error)) from error
