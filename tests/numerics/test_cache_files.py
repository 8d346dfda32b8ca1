from lifesweep.numerics.cache_files import remembered


def test_a_text_is_computed_again_only_for_other_inputs_or_after_damage(tmp_path, monkeypatch):
    monkeypatch.setenv("LIFESWEEP_CACHE", str(tmp_path))
    assert remembered([b"a", b"bc"], lambda: "first") == "first"
    assert remembered([b"a", b"bc"], lambda: "second") == "first"
    (file,) = tmp_path.glob("*/*")
    assert remembered([b"ab", b"c"], lambda: "third") == "third"
    file.write_bytes(file.read_bytes()[:-1] + b"?")
    assert remembered([b"a", b"bc"], lambda: "fourth") == "fourth"
