"""Template filters that find the words on a kind of group, which are in `<language>/groups/<kind>.tex`."""

from collections.abc import Mapping
from functools import cache

from jinja2 import pass_context
from jinja2.environment import TemplateModule
from jinja2.runtime import Context, Macro

from tmmcalc.common.resources import TEMPLATES
from tmmcalc.mechanics.linkage.groups import Group


@pass_context
def kind_template(context: Context, group: Group) -> TemplateModule:
    """The macros that describe this group, as in `(group|kind_template).pairs()`.

    They see the note's variables, and `group`. A kind that has no template in the language raises TemplateNotFound.
    Each of the group's `forms` puts the macros of `group-forms/<kind>-<form>.tex` in place of the plain ones.
    """
    kind, variables = group.kind.lower(), {**context.parent, "group": group}
    module = context.environment.get_template(f"groups/{kind}.tex").make_module(variables)
    for form in reversed(group.forms):
        own = context.environment.get_template(f"group-forms/{kind}-{form}.tex").make_module(variables)
        vars(module).update({name: macro for name, macro in vars(own).items() if isinstance(macro, Macro)})
    return module


@pass_context
def kind_phrase(context: Context, group: Group, macro: str) -> str:
    """What a macro without arguments says of this group, as in `group|kind_phrase("code")`."""
    return str(context.environment.getattr(kind_template(context, group), macro)())


@cache
def _shipped_kinds() -> list[str]:
    return sorted({path.stem.upper() for path in TEMPLATES.glob("*/groups/*.tex")})


def spell_kinds(letters: Mapping[str, str]) -> dict[str, str]:
    """Maps the name of each kind to the same name in a language's own `letters` for the pairs."""
    return {kind: "".join(letters.get(letter, letter) for letter in kind) for kind in _shipped_kinds()}


FILTERS = {"kind_template": kind_template, "kind_phrase": kind_phrase, "spell_kinds": spell_kinds}
