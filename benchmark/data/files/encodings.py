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
_ALPHABETS = {
    "cp1250": ("čćđšž", "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "äöüß"),
    "cp1252": ("àâæçéèêëîïôœùûü", "áéíñóúü", "ãõáéíóúâêôàç", "àèéìòù", "åäöæøé"),
}
_SAMPLE = 2**22


def as_utf8(content: bytes, name: str, declared: str | None) -> tuple[bytes, str | None]:
    """The content as UTF-8 without a mark, and the code page if it had to be guessed."""
    guess = None
    encoding = next((found for mark, found in _MARKS.items() if content.startswith(mark)), declared)
    if encoding is None and content[:400].count(0) > len(content[:400]) / 4:
        encoding = "utf-16-le" if content[1:400:2].count(0) > content[:400:2].count(0) else "utf-16-be"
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
    words = re.findall(rb"[A-Za-z\x80-\x9f\xa1-\xff]*[\xc0-\xff][A-Za-z\x80-\x9f\xa1-\xff]*", sample[:_SAMPLE])
    # Cyrillic words have no Latin letter in them, while accented Latin words nearly always do.
    unmixed = sum(len(word) for word in words if len(word) > 1 and not re.search(rb"[A-Za-z]", word))
    fits = {}
    if unmixed > sum(map(len, words)) / 2:
        text = sample.decode("cp1251", errors="replace")
        # East Asian code pages also give such words, but with capitals strewn through them.
        fits["cp1251"] = float(len(re.findall("[а-я][А-Я]", text)) <= 0.05 * unmixed)
    else:
        for page, alphabets in _ALPHABETS.items():
            letters = [c for c in re.findall("[^\x00-\x7f]", sample.decode(page, "replace").lower()) if c.isalpha()]
            shares = (sum(map(letters.count, alphabet)) / len(letters) if letters else 1 for alphabet in alphabets)
            fits[page] = max(shares)
    best = max(fits, key=fits.__getitem__)
    if fits[best] >= 0.5:
        return best
    from charset_normalizer import from_bytes

    match = from_bytes(sample).best()
    hint = f" It may be {match.encoding}." if match else ""
    raise InputError(f"{name}: its encoding cannot be told.{hint} Set data.encoding, or save the file as UTF-8.")
