import pytest

from bladestudio.formats.meshes.abaqus.reader import read_abaqus


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Reads the text of a deck, as the file wheel.inp."""
    path = tmp_path_factory.mktemp("deck") / "wheel.inp"

    def read(text, encoding="utf-8"):
        path.write_bytes(text.encode(encoding))
        return read_abaqus(path)

    return read
