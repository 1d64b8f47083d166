"""`--help` in the user's language. The commands' docstrings and their options' `help` are ids of the catalogue."""

from collections.abc import Iterator
from typing import Any

from typer.core import TyperCommand, TyperGroup

from tmmcalc.apps.cli.console import language
from tmmcalc.common.languages import ENGLISH, note_languages
from tmmcalc.common.messages import Message, one_of
from tmmcalc.common.translation import translate, translate_word

CONTEXT = "help"  # of these texts in the catalogue
LANGUAGE_HELP = Message("The language: {languages}.", languages=one_of(note_languages()))
# Typer's own words: its headings, and the remarks that it adds after an option's help.
_HEADINGS = ("Usage:", "Arguments", "Options", "Commands")
_REMARKS = ("default:", "required")


class TranslatedCommand(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        if language() == ENGLISH:
            super().format_help(ctx, formatter)
        else:
            _write_help(self, ctx, formatter)


class TranslatedGroup(TyperGroup):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        if language() == ENGLISH:
            super().format_help(ctx, formatter)
            return
        _write_help(self, ctx, formatter)
        with formatter.section(_said("Commands")):
            formatter.write_dl([(name, _said(command.help or "")) for name, command in self.commands.items()])


def _said(text: str) -> str:
    if text == LANGUAGE_HELP:  # Typer keeps only the plain text of a Message
        return translate(LANGUAGE_HELP, language())
    return translate_word(CONTEXT, text, language())


def _write_help(command: TyperCommand | TyperGroup, ctx: Any, formatter: Any) -> None:
    formatter.write_usage(ctx.command_path, " ".join(command.collect_usage_pieces(ctx)), f"{_said('Usage:')} ")
    formatter.write_paragraph()
    with formatter.indentation():
        formatter.write_text(_said(command.help or ""))
    for heading, kind in (("Arguments", "argument"), ("Options", "option")):
        rows = [_row(parameter, ctx) for parameter in command.get_params(ctx) if parameter.param_type_name == kind]
        with_help = [row for row in rows if row]
        if with_help:
            with formatter.section(_said(heading)):
                formatter.write_dl(with_help)


def _row(parameter: Any, ctx: Any) -> tuple[str, str] | None:
    record = parameter.get_help_record(ctx)
    if record is None:
        return None
    name, text = record
    own = parameter.help or ""
    remarks = text.removeprefix(own)
    for remark in _REMARKS:
        remarks = remarks.replace(remark, _said(remark))
    return name, _said(own) + remarks


def help_texts(group: Any) -> Iterator[str]:
    """Gives every text of the application's help that a catalogue has under CONTEXT."""
    yield from (*_HEADINGS, *_REMARKS)
    for command in (group, *group.commands.values()):
        yield command.help
        for parameter in command.get_params(command.context_class(command)):
            if parameter.help and parameter.help != LANGUAGE_HELP:
                yield parameter.help
