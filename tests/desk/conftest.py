import pytest

from tests.desk.calls import set_operator, signed_in


@pytest.fixture
def sales(shipped):
    set_operator()
    return signed_in("sales-a")
