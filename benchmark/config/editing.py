"""Changing some of a config's keys, while its other lines and their comments stay as they are."""

import re
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeGuard

import yaml

from benchmark.config.yaml_text import inline, parse_yaml
from benchmark.errors import InputError

# A config's keys as YAML gives them, before they are checked.
Content: TypeAlias = dict[str, Any]


@dataclass(frozen=True)
class _Edit:
    """Lines that take the place of those from `start` up to `end`."""

    start: int
    end: int
    lines: list[str]


def set_key(content: Content, dotted_key: str, value: object) -> None:
    """Set a key such as `validation.folds` in place, with any section that it needs."""
    *sections, key = dotted_key.split(".")
    for section in sections:
        if content.get(section) is None:
            content[section] = {}
        content = content[section]
    content[key] = value


def remove_key(content: Content, dotted_key: str) -> None:
    """Remove a key if it is there, and any section that this leaves empty."""
    key, _, rest = dotted_key.partition(".")
    if not rest:
        content.pop(key, None)
    elif section := content.get(key):
        remove_key(section, rest)
        if not section:
            del content[key]


def rewritten(text: str, old: Content, new: Content) -> str | None:
    """The text that holds `old`, changed to hold `new`.

    It is None if that cannot be done line by line, as when a changed value has an alias.
    """
    root = yaml.compose(text, yaml.SafeLoader)
    if not _is_block_section(root):
        return None
    lines = text.splitlines()
    # From the last to the first, so that no edit moves the lines of another.
    for edit in reversed(_edits(root, old, new, lines)):
        lines[edit.start : edit.end] = edit.lines
    result = "\n".join([*lines, ""])
    try:
        says_the_same = parse_yaml(result, "the changed config") == new
    except InputError:
        return None
    return result if says_the_same else None


def _edits(section: yaml.MappingNode, old: Content, new: Content, lines: list[str]) -> list[_Edit]:
    """The edits within one section, in the order of its lines."""
    indent = section.value[0][0].start_mark.column
    edits = []
    for key_node, value_node in section.value:
        key = key_node.value
        if not isinstance(key, str) or key not in old:
            continue
        start = key_node.start_mark.line
        end = _line_after(value_node)
        if key not in new:
            edits.append(_Edit(start, end, []))
        elif new[key] == old[key]:
            continue
        elif _is_block_section(value_node) and _is_filled_section(new[key]):
            edits += _edits(value_node, old[key], new[key], lines)
        elif isinstance(value_node, yaml.MappingNode):
            # It was written between braces, and so it stays.
            edits.append(_Edit(start, end, [_one_line(key, new[key], indent)]))
        else:
            edits.append(_Edit(start, end, _lines_of(key, new[key], indent)))

    added = []
    for key, value in new.items():
        if key not in old:
            added += _lines_of(key, value, indent)
    end = _line_after(section)
    # Comments that are indented further belong to the last key.
    while end < len(lines) and re.match(rf" {{{indent + 1},}}#", lines[end]):
        end += 1
    return [*edits, _Edit(end, end, added)]


def _lines_of(key: str, value: Any, indent: int) -> list[str]:
    if not _is_filled_section(value):
        return [_one_line(key, value, indent)]
    lines = [f"{' ' * indent}{inline(key)}:"]
    for inner_key, inner_value in value.items():
        lines += _lines_of(inner_key, inner_value, indent + 2)
    return lines


def _one_line(key: str, value: object, indent: int) -> str:
    return f"{' ' * indent}{inline(key)}: {inline(value)}"


def _is_filled_section(value: object) -> bool:
    return isinstance(value, dict) and bool(value)


def _is_block_section(node: yaml.Node | None) -> TypeGuard[yaml.MappingNode]:
    """Whether each of its keys has a line of its own."""
    return isinstance(node, yaml.MappingNode) and not node.flow_style


def _line_after(node: yaml.Node) -> int:
    """A block's own end lies past the comments that follow it, so its last value is asked."""
    if _is_block_section(node):
        return _line_after(node.value[-1][1])
    if isinstance(node, yaml.SequenceNode) and not node.flow_style:
        return _line_after(node.value[-1])
    ends_with_its_line = node.end_mark.column == 0
    if ends_with_its_line:
        return int(node.end_mark.line)
    return int(node.end_mark.line) + 1
