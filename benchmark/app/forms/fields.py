"""The fields of a posted form, and the controls that stand for one config key each."""

from dataclasses import dataclass
from typing import Annotated
from urllib.parse import parse_qs

from fastapi import Depends, Request

from benchmark.app.uploads import TEXT_LIMIT, chunks_within
from benchmark.config.editing import Content, remove_key, set_key
from benchmark.config.yaml_text import parse_value


@dataclass(frozen=True)
class Fields:
    """Each control's values. A check box without a tick, or a disabled control, sends none."""

    values: dict[str, list[str]]

    def text(self, name: str, otherwise: str = "") -> str:
        return self.values.get(name, [otherwise])[0]

    def ticked(self, name: str) -> list[str]:
        return self.values.get(name, [])

    def __contains__(self, name: str) -> bool:
        return name in self.values


async def _posted(request: Request) -> Fields:
    chunks = [chunk async for chunk in chunks_within(request, TEXT_LIMIT)]
    body = b"".join(chunks).decode(errors="replace")
    return Fields(parse_qs(body, keep_blank_values=True))


Posted = Annotated[Fields, Depends(_posted)]


@dataclass(frozen=True)
class Setting:
    """A control that is named after its config key. Left empty, it removes the key."""

    key: str
    # What the config has now.
    value: object
    # If not, `5` is written as a number.
    is_text: bool = False

    @property
    def shown(self) -> str:
        return "" if self.value is None else str(self.value)

    def apply(self, fields: Fields, draft: Content) -> None:
        chosen = fields.text(self.key, self.shown)
        if chosen == self.shown:
            return
        if not chosen:
            remove_key(draft, self.key)
        elif self.is_text:
            set_key(draft, self.key, chosen)
        else:
            set_key(draft, self.key, parse_value(chosen))
