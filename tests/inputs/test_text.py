import pytest

from lifesweep.errors import InputError
from lifesweep.inputs import text
from lifesweep.inputs.text import read_text, require_known

TEXT = "Âge: 65\nqx: 0.01\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_is_recognised(tmp_path, encoding, line_end):
    path = tmp_path / "file"
    path.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_text(path) == TEXT


def test_a_code_page_is_named_and_never_guessed(tmp_path):
    path = tmp_path / "file"
    path.write_bytes(TEXT.encode("cp1252"))
    assert read_text(path, "cp1252") == TEXT
    first, second = read_text(path).splitlines()
    assert require_known(second, "line 2") == "qx: 0.01"
    with pytest.raises(InputError, match=r"line 1.*UTF-8"):
        require_known(first, "line 1")


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"PK\x03\x04\x00\x00abcdef", "not a text"), (b"\xff\xfea", "utf-16"), (b"a" * 51, "is over")],
)
def test_other_files_are_refused(tmp_path, monkeypatch, content, words):
    monkeypatch.setattr(text, "MAX_BYTES", 50)
    (tmp_path / "file").write_bytes(content)
    with pytest.raises(InputError, match=words):
        read_text(tmp_path / "file")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match="absent"):
        read_text(tmp_path / "absent")
