"""Finds the English clauses that the program can say, in its source.

`python -m tests.support.message_sources` lists them.
"""

import ast
import re
from pathlib import Path

from tmmcalc.common.messages import clauses

PACKAGE = Path(__file__).parents[2] / "tmmcalc"
# Everything with words in these is a message; elsewhere, only what is given to an error or a notice.
WORDY = (
    *("variant/*.py", "solver/*.py", "formula/parser.py", "errors.py", "document/typeset/fonts.py"),
    *("common/tabular/*.py", "common/files.py", "common/text.py"),
    *("project/scope.py", "project/folder.py", "project/profiles.py", "project/options.py", "project/builder.py"),
    *("apps/cli/*.py", "apps/batch/*.py", "apps/doctor.py", "apps/web/drafts.py", "apps/web/guard.py"),
    *("apps/teaching/forms.py", "apps/teaching/generate.py", "apps/teaching/marking.py", "apps/teaching/roster*.py"),
    "apps/web/builds.py",
)
NOT_MESSAGES = {"_KEYS", "_TABLE_OF_UNITS", "_MONTHS", "_HEADINGS", "_HEADERS", "_FILLERS"}


def _is_prose(clause):
    words = re.findall(r"(?<![\w.\\|/<-])[A-Za-z][a-z]+(?![\w|(/]|\.\w)", re.sub(r'"[^"]*"|`[^`]*`', "", clause))
    return " " in clause and words and not re.search(r"\\[dsbw]|\(\?|^table = |^#:", clause)


def _texts(node, is_message):
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return  # a docstring
    if isinstance(node, ast.keyword) and node.arg in ("help", "metavar"):
        return
    if isinstance(node, ast.Assign | ast.AnnAssign):
        target = node.targets[0] if isinstance(node, ast.Assign) else node.target
        if getattr(target, "id", "") in NOT_MESSAGES:
            return
    if isinstance(node, ast.Call):
        is_message |= getattr(node.func, "id", "") in ("InputError", "OutputError", "TmmError")
    if is_message and isinstance(node, ast.JoinedStr):
        yield "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)
        for part in node.values:
            yield from _texts(part.value, True) if isinstance(part, ast.FormattedValue) else ()
    elif is_message and isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield re.sub(r"\{\w+(:\w)?\}", "{}", node.value)
    else:
        for child in ast.iter_child_nodes(node):
            yield from _texts(child, is_message)


def english_clauses():
    """Each with the file that has it."""
    wordy = {path for pattern in WORDY for path in PACKAGE.glob(pattern)}
    found = {}
    for path in sorted(PACKAGE.rglob("*.py")):
        for text in _texts(ast.parse(path.read_text("utf-8")), path in wordy):
            for clause in (piece.strip() for piece in clauses(re.sub(r"(\{\})+", "{}", text))[::2]):
                if _is_prose(clause):
                    found.setdefault(clause, path.relative_to(PACKAGE).as_posix())
    return found


if __name__ == "__main__":
    for clause, file in english_clauses().items():
        print(f"{file}\t{clause}")
