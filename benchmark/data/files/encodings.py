"""Bytes of any usual encoding, turned into UTF-8."""

import codecs
import re

from benchmark.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# A code page is right if the accented letters it yields belong to one language. Ties go to the first.
_ALPHABETS = (
    ("cp1250", ("čćđšž",)),
    ("cp1252", ("àâæçéèêëîïôœùûü", "áéíñóúü", "ãõáéíóúâêôàç", "àèéìòù", "åäöæøé", "äöüß")),
    ("cp1250", ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "áéíóöőúüű", "ăâîşţ")),
)
_SAMPLE = 2**22


def as_utf8(content: bytes, name: str, declared: str | None) -> tuple[bytes, str | None]:
    """The content as UTF-8 without a mark, and the code page if it had to be guessed."""
    guess = None
    encoding = next((found for mark, found in _MARKS.items() if content.startswith(mark)), declared)
    if encoding is None and content[:400].count(0) > len(content[:400]) / 4:
        encoding = (
            "utf-16-le" if content[1:400:2].count(0) > content[:400:2].count(0) else "utf-16-be"
        )
    if encoding is None:
        if content.isascii():
            return content, None
        try:
            content.decode()
            return content, None
        except UnicodeDecodeError as error:
            around = content[max(0, error.start - _SAMPLE) : error.start + _SAMPLE]
            encoding = "utf-8" if _mostly_utf8(around) else (guess := _code_page(around, name))
    try:
        return content.decode(encoding).removeprefix("\ufeff").encode(), guess
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{name}, line {line}: this is not valid {encoding} text; the file may mix encodings. "
            "Retype that line, save the file as UTF-8, or set data.encoding."
        ) from None


def _mostly_utf8(sample: bytes) -> bool:
    text = sample.decode(errors="replace")
    broken = text.count("\ufffd")
    return len(re.findall("[^\x00-\x7f]", text)) - broken >= broken


def _code_page(sample: bytes, name: str) -> str:
    words = re.findall(
        rb"[A-Za-z\x80-\x9f\xa1-\xff]*[\xc0-\xff][A-Za-z\x80-\x9f\xa1-\xff]*", sample[:_SAMPLE]
    )
    # Cyrillic words have no Latin letter in them, while accented Latin words nearly always do.
    unmixed = sum(
        len(word) for word in words if len(word) > 1 and not re.search(rb"[A-Za-z]", word)
    )
    fits: list[tuple[float, str]] = []
    if unmixed > sum(map(len, words)) / 2:
        text = sample.decode("cp1251", errors="replace")
        # East Asian code pages also give such words, but with capitals and symbols strewn through them.
        odd = re.findall("[а-џ][Ѐ-Я]|[Ѐ-џ][^\\s\x00-\x7fЀ-џ][Ѐ-џ]", text)
        fits.append((len(odd) <= 0.03 * unmixed, "cp1251"))
    else:
        letters = b"".join(
            b for b in re.findall(rb"[\x80-\xff]", sample) if b.decode("cp1250", "ignore").isalpha()
        )
        for page, alphabets in _ALPHABETS:
            text = letters.decode(page, "replace").lower()
            fits.append(
                (
                    max(
                        sum(map(text.count, each)) / len(text) if text else 1 for each in alphabets
                    ),
                    page,
                )
            )
    share, page = max(fits, key=lambda fit: fit[0])
    if share >= 0.5:
        return page
    from charset_normalizer import from_bytes

    match = from_bytes(sample).best()
    hint = f" It may be {match.encoding}." if match else ""
    raise InputError(
        f"{name}: its encoding cannot be told.{hint} Set data.encoding, or save the file as UTF-8."
    )
