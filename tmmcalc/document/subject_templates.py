"""The template filter that finds the words on a subject, which are in `<language>/subjects/<subject>.tex`."""

from collections.abc import Iterable

from jinja2 import pass_context
from jinja2.runtime import Context


@pass_context
def say(context: Context, subjects: Iterable[str], macro: str) -> list[str]:
    """What the macro of that name says in each subject's file, as in `summary.subjects|say("aim")`.

    The macros see the note's variables. A file that has no such macro has nothing to say there.
    """
    said = []
    for subject in subjects:
        module = context.environment.get_template(f"subjects/{subject}.tex").make_module(dict(context.parent))
        if macro in vars(module) and not macro.startswith("_"):
            said.append(str(vars(module)[macro]()))
    return said


FILTERS = {"say": say}
