"""Bytes of any usual encoding, turned into UTF-8."""

import codecs
import re

from benchmark.errors import InputError
from benchmark.notes import Note

# UTF-32's mark starts like UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# A code page is right if the accented letters that it yields belong to one language.
# Ties go to the first.
_ALPHABETS = (
    ("cp1250", "čćđšž"),  # Croatian, Serbian, Bosnian and Slovene
    ("cp1252", "àâæçéèêëîïôœùûü"),  # French
    ("cp1252", "áéíñóúü"),  # Spanish
    ("cp1252", "ãõáéíóúâêôàç"),  # Portuguese
    ("cp1252", "àèéìòù"),  # Italian
    ("cp1252", "åäöæøé"),  # the Nordic languages
    ("cp1252", "äöüß"),  # German
    ("cp1250", "ąćęłńóśźż"),  # Polish
    ("cp1250", "áčďéěíňóřšťúůýž"),  # Czech
    ("cp1250", "áäčďéíľňóôšťúýž"),  # Slovak
    ("cp1250", "áéíóöőúüű"),  # Hungarian
    ("cp1250", "ăâîşţ"),  # Romanian
)
_SAMPLE_BYTES = 2**22
_WORD_BEYOND_ASCII = re.compile(
    rb"[A-Za-z\x80-\x9f\xa1-\xff]*[\xc0-\xff][A-Za-z\x80-\x9f\xa1-\xff]*"
)
# A capital after a small letter, or a symbol between two letters.
_UNLIKE_CYRILLIC = re.compile("[а-џ][Ѐ-Я]|[Ѐ-џ][^\\s\x00-\x7fЀ-џ][Ѐ-џ]")


def as_utf8(content: bytes, name: str, declared: str | None) -> tuple[bytes, str | None]:
    """The content as UTF-8 without a byte order mark, and the code page if it was guessed."""
    encoding = _marked_encoding(content) or declared or _unmarked_utf16(content)
    if encoding:
        return _recode(content, encoding, name), None

    sample = _sample_where_utf8_fails(content)
    if sample is None:
        return content, None
    if is_mostly_utf8(sample):
        # This raises the error that names the broken line.
        return _recode(content, "utf-8", name), None
    code_page = _guess_code_page(sample, name)
    return _recode(content, code_page, name), code_page


def guessed_encoding_note(code_page: str, name: str) -> Note:
    advice = f"read as {code_page}, a guess. If letters look wrong, set data.encoding."
    return Note("encoding_guessed", advice, place=name)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    return None


def _unmarked_utf16(content: bytes) -> str | None:
    """In UTF-16, every second byte of a Latin letter or a digit is zero."""
    start = content[:400]
    if start.count(0) <= len(start) / 4:
        return None
    zeros_first = start[0::2].count(0)
    zeros_second = start[1::2].count(0)
    if zeros_second > zeros_first:
        return "utf-16-le"
    return "utf-16-be"


def _sample_where_utf8_fails(content: bytes) -> bytes | None:
    """The bytes around the first one that is not UTF-8, or None if all are."""
    if content.isascii():
        return None
    try:
        content.decode()
    except UnicodeDecodeError as error:
        start = max(0, error.start - _SAMPLE_BYTES)
        return content[start : error.start + _SAMPLE_BYTES]
    return None


def _recode(content: bytes, encoding: str, name: str) -> bytes:
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{name}, line {line}: this is not valid {encoding} text; the file may mix encodings. "
            "Retype that line, save the file as UTF-8, or set data.encoding."
        ) from None
    return text.removeprefix("\ufeff").encode()


def is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode(errors="replace")
    broken = text.count("\ufffd")
    intact = len(re.findall("[^\x00-\x7f]", text)) - broken
    return intact >= broken


def _guess_code_page(sample: bytes, name: str) -> str:
    all_letters = 0
    non_latin_letters = 0
    for word in _WORD_BEYOND_ASCII.findall(sample):
        all_letters += len(word)
        if _has_no_latin_letter(word):
            non_latin_letters += len(word)

    # Cyrillic words have no Latin letter in them, while accented Latin words nearly always do.
    if non_latin_letters > all_letters / 2:
        code_page = _cyrillic_code_page(sample, non_latin_letters)
    else:
        code_page = _latin_code_page(sample)
    if code_page is None:
        raise _unknown_encoding(sample, name)
    return code_page


def _has_no_latin_letter(word: bytes) -> bool:
    return len(word) > 1 and not re.search(rb"[A-Za-z]", word)


def _cyrillic_code_page(sample: bytes, letters: int) -> str | None:
    """East Asian code pages give Cyrillic words too, but strewn with capitals and symbols."""
    text = sample.decode("cp1251", errors="replace")
    oddities = len(_UNLIKE_CYRILLIC.findall(text))
    if oddities > 0.03 * letters:
        return None
    return "cp1251"


def _latin_code_page(sample: bytes) -> str | None:
    """The code page under which one language explains the most letters, and at least half."""
    letters = bytearray()
    for byte in re.findall(rb"[\x80-\xff]", sample):
        if byte.decode("cp1250", "ignore").isalpha():
            letters += byte

    best_page = None
    best_share = 0.0
    for code_page, alphabet in _ALPHABETS:
        decoded = letters.decode(code_page, "replace").lower()
        share = _share_in_alphabet(decoded, alphabet)
        if share > best_share:
            best_page = code_page
            best_share = share
    if best_share < 0.5:
        return None
    return best_page


def _share_in_alphabet(letters: str, alphabet: str) -> float:
    if not letters:
        return 1.0
    in_alphabet = sum(map(letters.count, alphabet))
    return in_alphabet / len(letters)


def _unknown_encoding(sample: bytes, name: str) -> InputError:
    # Its guess is only offered as a hint, since nothing here can confirm it.
    from charset_normalizer import from_bytes

    match = from_bytes(sample).best()
    hint = f" It may be {match.encoding}." if match else ""
    return InputError(
        f"{name}: its encoding cannot be told.{hint} Set data.encoding, or save the file as UTF-8."
    )
