import io
import json
import math
import pickle
import zipfile
from pathlib import Path

import numpy as np
import pytest

import fcm_core
from fcm_core import InputError, load
from tests.cases import random_case

TEXT = "ABAABCABBACAB"
MAKERS = {
    "fitted": lambda: fcm_core.fit(TEXT, 2, 0.5),
    "table": lambda: fcm_core.chain(fcm_core.fit(TEXT, 1, 0.5)),
    "tree": lambda: fcm_core.context_tree(TEXT * 3, 2),
}


def saved(model):
    model.save(file := io.BytesIO())
    return file.getvalue()


def changed(content, member, change):
    """A sound zip, with one member changed."""
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(out := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            data = old.read(name)
            if name == member == "model.json":
                data = json.dumps(json.loads(data) | change)
            elif name == f"{member}.npy":
                np.save(array := io.BytesIO(), change(np.load(io.BytesIO(data))))
                data = array.getvalue()
            new.writestr(name, data)
    return out.getvalue()


@pytest.mark.parametrize("seed", range(30))
def test_a_model_of_any_order_comes_back_exactly(seed):
    sequence, k = random_case(seed)[2], (0, 1, 3, 8, 14, 20)[seed % 6]
    alpha, other = (None, 0, 0.3, math.inf, 1e-7)[seed % 5], fcm_core.shuffle(sequence, seed)
    for model in (fcm_core.fit(sequence, k, alpha), fcm_core.context_tree(sequence, k, alpha)):
        loaded = load(saved(model))
        assert (repr(loaded), loaded.bps) == (repr(model), model.bps)
        for data in (sequence, other):
            assert np.array_equal(loaded.symbol_costs(data), model.symbol_costs(data))
            assert loaded.score(data) == model.score(data)
        assert repr(loaded.predict(sequence)) == repr(model.predict(sequence))
        assert loaded.to_frame().equals(model.to_frame())


def test_names_of_any_kind_and_a_tables_notes_are_kept():
    names = ["NA", " ", 'é,\n"', "=1", "\U0001f327", "01"]
    assert load(saved(fcm_core.fit(names * 2, 1))).alphabet == tuple(sorted(names))
    doubted = fcm_core.chain([[0.5, 0.2], [0.5, 0.5]])
    assert load(saved(doubted)).notes == doubted.notes != []


@pytest.mark.parametrize("kind", MAKERS)
def test_with_any_byte_changed_or_cut_off_a_file_is_refused_by_name_or_is_as_it_was(kind):
    content, refused = saved(MAKERS[kind]()), 0
    for at in range(0, len(content), 3):
        flipped = content[:at] + bytes([content[at] ^ 1 << at % 8]) + content[at + 1 :]
        for damaged in (flipped, content[:at]):
            file = io.BytesIO(damaged)
            file.name = "folder/mine.fcm"
            try:
                assert saved(load(file)) == content
            except InputError as error:
                assert str(error).startswith("'mine.fcm' is ")
                refused += 1
    assert refused > len(content) / 2


@pytest.mark.parametrize(
    ("kind", "member", "change", "cause"),
    [
        ("fitted", "model.json", {"format_version": 2}, "format 2.*Upgrade"),
        ("fitted", "model.json", {"format": "other"}, "another program's"),
        ("fitted", "model.json", {"kind": "oracle"}, "kind of model is unknown"),
        ("fitted", "model.json", {"alphabet": ["A", "B"]}, "outside its alphabet"),
        ("fitted", "model.json", {"alphabet": ["A", "A", "B"]}, "distinct names"),
        ("fitted", "model.json", {"k": 3}, "windows do not fit"),
        ("fitted", "model.json", {"alpha": -1}, "alpha is out of range"),
        ("fitted", "windows", lambda a: a[::-1], "out of order"),
        ("fitted", "counts", lambda a: -a, "counts are impossible"),
        ("fitted", "lengths", lambda a: a * 0, "impossible length"),
        ("fitted", "counts", lambda a: a.astype(object), "damaged"),  # which is a pickle
        ("table", "order_1", lambda a: a * np.nan, "do not add up"),
        ("tree", "full_contexts", lambda a: a[::-1], "out of order"),
        ("tree", "full_cells", lambda a: a + 3, "outside its alphabet"),
        ("tree", "best_depths", lambda a: a + 9, "too deep"),
        ("tree", "model.json", {"beta": 2}, "beta is out of range"),
    ],
)
def test_a_sound_zip_that_holds_no_model_is_refused_with_the_cause(kind, member, change, cause):
    with pytest.raises(InputError, match=cause):
        load(changed(saved(MAKERS[kind]()), member, change))


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "is empty"), (b"context,A,B\n", "no saved model"), (pickle.dumps(1), "a pickle")],
)
def test_another_kind_of_file_is_named(content, cause, tmp_path):
    (path := tmp_path / "x.fcm").write_bytes(content)
    with pytest.raises(InputError, match=f"^'x.fcm' .*{cause}"):
        load(str(path))


@pytest.mark.parametrize("kind", MAKERS)
def test_a_file_in_format_1_opens(kind):
    """These files are never rewritten."""
    loaded, fresh = load(Path(__file__).with_name("format_1") / f"{kind}.fcm"), MAKERS[kind]()
    assert loaded.symbol_costs("CABBCCA") == pytest.approx(fresh.symbol_costs("CABBCCA"), rel=1e-4)


def with_member(content, name, data, **more):
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(out := io.BytesIO(), "w") as new,
    ):
        members = {one: old.read(one) for one in old.namelist()} | {name: data}
        for one, bytes_ in members.items():
            new.writestr(one, bytes_, **{"compress_type": zipfile.ZIP_DEFLATED} | more)
    return out.getvalue()


def declaring(count, dtype, size):
    """An array's header, and `size` bytes after it."""
    header = {"descr": np.dtype(dtype).str, "fortran_order": False, "shape": (count,)}
    np.lib.format.write_array_header_1_0(file := io.BytesIO(), header)
    return file.getvalue() + bytes(size)


@pytest.mark.parametrize("kind", MAKERS)
def test_an_array_that_the_model_does_not_use_is_never_unpacked(kind):
    content = saved(MAKERS[kind]())
    assert saved(load(with_member(content, "spare.npy", b"no array at all"))) == content


@pytest.mark.parametrize(
    ("kind", "name", "count", "dtype", "size", "cause"),
    [
        ("fitted", "counts", 10**11, "i4", 8, "not of the size that it declares"),
        ("fitted", "counts", 10**6, "i4", 4 * 10**6, "counts do not fit"),
        ("fitted", "lengths", 10**6, "u1", 10**6, "lengths do not fit"),
        ("tree", "best_depths", 10**6, "i1", 10**6, "best_depths do not fit"),
        ("table", "unseen", 10**6, "?", 10**6, "unseen do not fit"),
    ],
)
def test_a_size_is_checked_before_its_array_is_unpacked(
    kind, name, count, dtype, size, cause, monkeypatch
):
    content = with_member(saved(MAKERS[kind]()), f"{name}.npy", declaring(count, dtype, size))
    unpacked, read = [], np.lib.format.read_array

    def noting(stream, **more):
        unpacked.append(stream.name)
        return read(stream, **more)

    monkeypatch.setattr(np.lib.format, "read_array", noting)
    with pytest.raises(InputError, match=cause):
        load(content)
    assert f"{name}.npy" not in unpacked and bool(unpacked) == (name in ("counts", "unseen"))


@pytest.mark.parametrize(
    ("header", "more", "cause"),
    [
        (b" " * 2_000_000, {}, "model.json is too large"),
        (b"[" * 3_000 + b"]" * 3_000, {}, "damaged"),
        (b"{}", {"compress_type": zipfile.ZIP_BZIP2}, "packed in another way"),
    ],
    ids=["large", "deep", "bzip2"],
)
def test_a_header_that_would_take_much_memory_is_refused(header, more, cause):
    with pytest.raises(InputError, match=cause):
        load(with_member(saved(MAKERS["fitted"]()), "model.json", header, **more))


def test_a_model_replaces_a_model_or_an_empty_file_and_no_other(tmp_path):
    first, second = MAKERS["fitted"](), MAKERS["tree"]()
    (path := tmp_path / "c.txt").touch()
    first.save(path)
    second.save(path)
    assert path.read_bytes() == saved(second)
    path.write_text(TEXT)
    with pytest.raises(InputError, match=r"c\.txt is no saved model, so it was left as it is"):
        first.save(path)
    assert path.read_text() == TEXT
