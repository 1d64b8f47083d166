"""What the program says to its user: English text that remembers how it was made, so that it can be translated.

>>> fault = Message("link {link} does not turn", link=3)
>>> located("linkage.loads[1]", fault)
'linkage.loads[1]: link 3 does not turn'
>>> fault.id, fault.arguments
('link {link} does not turn', {'link': 3})

A `Message` is a `str`, so errors, warnings and results.json are the same in every locale. `translation.translate` says
it in another language. An f-string, `+` or `str.join` gives a plain `str`, which stays English: put messages together
as the arguments of another, or with the functions here.
"""

from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any, Self

Argument = str | int | float
AFTER_PLACE = ": "
BEFORE_CURE = "; "


class Message(str):
    """English text with its gaps filled. `id` is that text with the gaps, by which a catalogue finds its translation.

    An argument that is a Message is translated too. Any other, such as a user's own text, never is. A gap named
    `count` chooses among the plural forms of a translation.
    """

    id: str
    arguments: dict[str, Argument]

    def __new__(cls, id: str, /, **arguments: object) -> Self:
        values = {name: _argument(value) for name, value in arguments.items()}
        message = super().__new__(cls, id.format_map(values))
        message.id, message.arguments = id, values
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Argument]]:
        return (self.id,), self.arguments


class Joined(str):
    """Messages and plain texts in a row, with a sign between them that is the same in every language."""

    separator: str
    parts: tuple[str, ...]

    def __new__(cls, separator: str, parts: Iterable[object]) -> Self:
        texts = tuple(part if isinstance(part, str) else str(part) for part in parts)
        text = super().__new__(cls, separator.join(texts))
        text.separator, text.parts = separator, texts
        return text

    def __getnewargs__(self) -> tuple[str, tuple[str, ...]]:  # type: ignore[override]
        return self.separator, self.parts


def _argument(value: Any) -> Argument:
    """Gives the value as something that JSON and a pipe can carry."""
    if isinstance(value, str | int | float):
        return value
    if hasattr(value, "item"):  # a number of numpy's
        return _argument(value.item())
    return str(value)


def located(*parts: object) -> Joined:
    """Puts the places before a message, as in `press.toml: cam.law: line 7: …`. Empty ones are left out."""
    return Joined(AFTER_PLACE, [part for part in parts if part != ""])


def with_cure(fault: str, *cures: str) -> Joined:
    """Says what is wrong and then what to do, where the two are chosen apart."""
    return Joined(BEFORE_CURE, [fault, *cures])


def without_cure(text: str) -> str:
    """Drops the last cure that `with_cure` has added, so that a caller may give its own."""
    if not isinstance(text, Joined):
        return text
    *first, last = text.parts
    if text.separator == BEFORE_CURE:
        return Joined(BEFORE_CURE, first)
    return Joined(text.separator, [*first, without_cure(last)])


def all_of(items: Iterable[object]) -> str:
    """Lists the items as `a and b and c`."""
    return _chain(items, lambda first, second: Message("{first} and {second}", first=first, second=second))


def one_of(items: Iterable[object]) -> str:
    """Lists the items as `a or b or c`."""
    return _chain(items, lambda first, second: Message("{first} or {second}", first=first, second=second))


def _chain(items: Iterable[object], link: Callable[[str, str], str]) -> str:
    texts = [item if isinstance(item, str) else str(item) for item in items]
    return reduce(link, texts) if texts else ""


def parts_of(text: str, separator: str) -> list[str]:
    """Takes apart what was joined by this separator. A separator that is only in the words parts nothing."""
    if isinstance(text, Joined) and text.separator == separator:
        return [piece for part in text.parts for piece in parts_of(part, separator)]
    return [text]


def message_of(error: BaseException) -> str:
    """Gives `str(error)`, as the Message that the error was raised with if there was one."""
    if len(error.args) == 1 and isinstance(error.args[0], Message | Joined):
        return error.args[0]
    return str(error)


def replaced(text: str, old: str, new: str) -> str:
    """Replaces a piece of the plain texts in a message, such as a file's name, and keeps the message translatable."""
    if isinstance(text, Joined):
        return Joined(text.separator, [replaced(part, old, new) for part in text.parts])
    if isinstance(text, Message):
        texts = {name: replaced(value, old, new) for name, value in text.arguments.items() if isinstance(value, str)}
        return Message(text.id, **(text.arguments | texts))
    return text.replace(old, new)


def to_data(text: Argument) -> Any:
    """Gives a message in a form that JSON can hold. `from_data` makes the message again."""
    if isinstance(text, Joined):
        return {"separator": text.separator, "parts": [to_data(part) for part in text.parts]}
    if isinstance(text, Message):
        return {"id": text.id, "arguments": {name: to_data(value) for name, value in text.arguments.items()}}
    return text


def from_data(data: Any) -> Any:
    """Makes a message of what `to_data` gave."""
    if not isinstance(data, dict):
        return data
    if "parts" in data:
        return Joined(data["separator"], [from_data(part) for part in data["parts"]])
    return Message(data["id"], **{name: from_data(value) for name, value in data["arguments"].items()})
