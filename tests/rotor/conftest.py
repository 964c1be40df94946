import pytest

from balancer_wb.table_api import rotor


@pytest.fixture
def read(tmp_path):
    """Balance from the content of a CSV file."""

    def read(content, **options):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return rotor(path, **options)

    return read
