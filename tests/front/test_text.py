import codecs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fanfold.emulation import text
from fanfold.emulation.errors import InputError
from fanfold.emulation.text import decode_text, read_text

CARDS = "C     ÅNGSTRÖM\n      X = 1.5\n      END\n"
RECORDS = "".join(card.ljust(80) for card in CARDS.splitlines())


@pytest.mark.parametrize(
    "data",
    [
        CARDS.encode(),
        codecs.BOM_UTF8 + CARDS.encode(),
        codecs.BOM_UTF8 + CARDS.encode("latin-1"),
        CARDS.encode("latin-1"),
        CARDS.replace("Ö", "O\u0308").encode(),
        CARDS.encode().replace("Ö".encode(), b"\xd6"),
        CARDS.encode("utf-16"),
        CARDS.encode("utf-32"),
        codecs.BOM_UTF16_BE + CARDS.encode("utf-16-be"),
        *(CARDS.encode(f"utf-{bits}-{end}") for bits in (16, 32) for end in ("le", "be")),
        CARDS.encode("utf-16") + b"\x1a",
        CARDS.encode("cp037"),
        CARDS.replace("\n", "\x85").encode("cp037"),
        CARDS.replace("\n", "\r\n").encode("cp037") + b"\x1a",
        CARDS.replace("\n", "\r").encode(),
        CARDS.replace("\n", "\r\n").encode() + b"\x1a",
        CARDS.encode() + b"\x1a\r\n",
        CARDS.encode() + b"\0" * 90,
    ],
)
def test_every_way_of_saving_gives_the_same_text(data):
    assert decode_text(data, "a.f") == CARDS


@pytest.mark.parametrize("encoding", ["cp037", "latin-1"])
def test_80_byte_records_become_lines(encoding):
    assert decode_text(RECORDS.encode(encoding), "a.f").splitlines() == [
        card.ljust(80) for card in CARDS.splitlines()
    ]


@pytest.mark.parametrize("plain", ["", "1", "K", "MAN", "OK\n", "1,2\n", "\n\n1.5\n\n"])
def test_short_ascii_is_not_taken_for_ebcdic(plain):
    assert decode_text(plain.encode(), "a.dat") == plain


def test_an_ebcdic_data_card_is_known():
    assert decode_text("  12 3.5".ljust(80).encode("cp037"), "a.dat").rstrip() == "  12 3.5"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (bytes(range(256)) * 4, "binary"),
        (b"\0" * 500, "binary"),
        (b"%PDF-1.4\n", "PDF"),
        (b"\x1f\x8b\x08", "gzip"),
        (CARDS.encode("utf-16")[:-1], "UTF-16-LE text but is damaged"),
    ],
)
def test_what_is_not_text_is_refused_by_name(data, cause):
    with pytest.raises(InputError, match=f"a.f: .*{cause}"):
        decode_text(data, "a.f")


def test_missing_files_folders_and_huge_files(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="no such file"):
        read_text(tmp_path / "absent.f")
    with pytest.raises(InputError, match="is a directory"):
        read_text(tmp_path)
    monkeypatch.setattr(text, "MAX_BYTES", 10)
    (tmp_path / "long.f").write_text(CARDS)
    with pytest.raises(InputError, match="larger than the limit"):
        read_text(tmp_path / "long.f")


@given(st.sampled_from([b"", codecs.BOM_UTF16_LE, codecs.BOM_UTF32_BE]), st.binary(max_size=60))
def test_any_bytes_are_decoded_or_refused(mark, data):
    try:
        decoded = decode_text(mark + data, "a.f")
    except InputError as error:
        assert str(error).startswith("a.f: ")
    else:
        assert "\r" not in decoded
