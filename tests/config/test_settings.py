import stat

import pytest
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError

from config import environment


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DENKI_DEBUG", "maybe"),
        ("DENKI_SECRET_KEY", "short"),
        ("DENKI_ALLOWED_HOSTS", "https://denki.example.jp"),
        ("DENKI_RATE_LIMIT", "-1"),
        ("DENKI_PROXIES", "nginx"),
        ("DENKI_DATA_DIR", __file__),
        ("DATABASE_URL", "denki:hunter2@localhost"),
        ("DATABASE_URL", "mysql://denki:hunter2@localhost/denki"),
        ("DATABASE_URL", "postgres://denki:hunter2@localhost:port/denki"),
    ],
)
def test_a_bad_setting_stops_the_start_with_one_line_that_names_it(sqlite_installation, name, value):
    result = sqlite_installation.attempt("serve", "--port", 0, **{name: value})
    assert result.returncode == 1
    (line,) = result.stderr.splitlines()
    assert name in line
    assert "hunter2" not in line


def test_an_absent_database_server_stops_the_start(sqlite_installation, tmp_path):
    url = f"postgres://denki:hunter2@/denki?host={tmp_path}"
    result = sqlite_installation.attempt("serve", "--port", 0, DATABASE_URL=url)
    (line,) = result.stderr.splitlines()
    assert "Check DATABASE_URL" in line
    assert "hunter2" not in line


def test_debug_is_refused_on_an_https_site(sqlite_installation):
    result = sqlite_installation.attempt("check", DENKI_HTTPS="1", DENKI_DEBUG="1")
    assert "DENKI_DEBUG" in result.stderr


def test_the_deployment_check_is_clean_for_https(sqlite_installation):
    output = sqlite_installation.run(
        "check", "--deploy", "--fail-level", "DEBUG", DENKI_HTTPS="1", DENKI_ALLOWED_HOSTS="denki.example.jp"
    )
    assert "no issues (0 silenced)" in output


def test_the_secret_key_is_generated_once_for_its_owner_only(tmp_path, monkeypatch):
    monkeypatch.delenv("DENKI_SECRET_KEY", raising=False)
    assert environment.secret_key(tmp_path) == environment.secret_key(tmp_path)
    (file,) = tmp_path.iterdir()
    assert stat.S_IMODE(file.stat().st_mode) == 0o600


def test_a_checkout_keeps_its_data_in_var_and_an_install_in_the_users_folder(tmp_path, monkeypatch):
    monkeypatch.delenv("DENKI_DATA_DIR", raising=False)
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    assert environment.data_folder(checkout=tmp_path) == tmp_path / "var"
    assert environment.data_folder(checkout=None).is_relative_to(tmp_path / "home")


@pytest.mark.parametrize("password", ["x7!kq", "password1234", "83920174650192"])
def test_a_weak_password_is_refused(password):
    with pytest.raises(ValidationError):
        validate_password(password)
