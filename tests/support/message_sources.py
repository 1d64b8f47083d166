"""Finds English that the source gives to an error as plain text, which no catalogue could translate."""

import ast
import re

RECEIVERS = {"InputError", "OutputError", "TmmError", "Fault", "Refusal", "located", "with_cure"}


def _texts(node):
    """The literal texts in an expression, but for those that go to a call, such as `Message(...)`."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif not isinstance(node, ast.Call):
        for child in ast.iter_child_nodes(node):
            yield from _texts(child)


def _is_receiver(function):
    if isinstance(function, ast.Attribute):  # as in InputError.at
        function = function.value
    return getattr(function, "id", "") in RECEIVERS


def plain_messages(folder):
    """Each as `file:line`."""
    found = []
    for path in sorted(folder.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and _is_receiver(node.func):
                texts = [text for argument in node.args for text in _texts(argument)]
                if any(re.search("[a-z]+ [a-z]+", text) for text in texts):
                    found.append(f"{path.relative_to(folder).as_posix()}:{node.lineno}")
    return found
