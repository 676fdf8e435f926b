"""The base of the records that are stored as JSON."""

from typing import Any

from pydantic import BaseModel, ConfigDict, SerializerFunctionWrapHandler, model_serializer


class StoredRecord(BaseModel):
    """A record whose field names are keys of a stored format, so they are never renamed.

    A field that is added later needs a default, so that older files still open. A field whose
    default is None is stored only while it has a value.
    """

    # Keys that a later release added are kept when the record is written back.
    model_config = ConfigDict(extra="allow", defer_build=True)

    @model_serializer(mode="wrap")
    def _without_absent_keys(self, serialize: SerializerFunctionWrapHandler) -> dict[str, Any]:
        stored = serialize(self)
        for name, field in type(self).model_fields.items():
            if field.default is None and getattr(self, name) is None:
                stored.pop(name, None)
        return stored
