"""Keeping the password of a store out of what is printed.

A password is often not escaped, so it may hold / ? # or @. No URL parser is trusted here.
"""

import re
from urllib.parse import unquote, unquote_plus

_HIDDEN = "***"
_LOCAL_FILES = ("sqlite:///", "file:///")
_ANY_ADDRESS = re.compile(r"[\w+.-]+://[^\s'\"]+")
_START_OF_OPTIONS = re.compile(r"[?;#]")
_SECRET_OPTION = re.compile(r"(?i)(?:pass|pwd|secret|token|key|sig)\w*=([^&;]+)")
# A parser that splits a password at these quotes a piece of it as a bad host or port.
_SEPARATORS = re.compile(r"[/?#@:]")


def shown_uri(uri: str) -> str:
    """A store's address without its user, its password and its options."""
    scheme, separator, rest = uri.partition("://")
    if not separator or uri.startswith(_LOCAL_FILES):
        return uri
    credentials, _, place = rest.rpartition("@")
    if _START_OF_OPTIONS.search(credentials):
        # The @ may end a password with a ?, or stand within a password among the options.
        return f"{scheme}://{_HIDDEN}"
    return f"{scheme}://{_START_OF_OPTIONS.split(place)[0]}"


def without_password(text: str, uri: str) -> str:
    """A library's message, without the secrets of the store at `uri` or of any other address."""
    text = text.replace(uri, shown_uri(uri))
    text = _ANY_ADDRESS.sub(lambda address: shown_uri(address[0]), text)
    for secret in sorted(_secrets(uri), key=len, reverse=True):
        text = re.sub(rf"(?<![^\W_]){re.escape(secret)}(?![^\W_])", _HIDDEN, text)
    return text


def _secrets(uri: str) -> set[str]:
    """Every form in which a library may repeat a secret of this address."""
    if uri.startswith(_LOCAL_FILES):
        return set()
    rest = uri.partition("://")[2]
    credentials = rest.rpartition("@")[0]
    passwords = [credentials.partition(":")[2]]
    passwords += _SECRET_OPTION.findall(rest)
    # ODBC takes a whole connection string as one escaped option.
    passwords += _SECRET_OPTION.findall(unquote_plus(rest))

    secrets = set()
    for password in passwords:
        for spelling in (password, unquote(password)):
            secrets.add(spelling)
            secrets.update(_SEPARATORS.split(spelling))
    return secrets - {""}
