"""A project's folder, together with the sheets and figures that were drawn for it."""

import json
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import tmmcalc
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.project import compose
from tmmcalc.project.album import draw_album
from tmmcalc.project.scope import select_for_profile
from tmmcalc.variant.catalogue import catalogue

SETTINGS = [("embedded", "uk"), ("xelatex", "ru"), ("xelatex", "uk"), ("embedded", "ru")]


@dataclass(frozen=True)
class DrawnProject:
    folder: Path
    results: tmmcalc.Results
    context: ChapterContext  # it holds the album and the note's figures
    body: str  # the note's LaTeX, as it was composed

    @property
    def lang(self):
        return self.context.words.lang

    @property
    def tex(self):
        return (self.folder / "note.tex").read_text("utf-8")

    @property
    def data(self):
        return json.loads((self.folder / "results.json").read_text("utf-8"))


def build_project(variant, out, engine, lang):
    """Builds it, and keeps what that very build drew."""
    composed, compose_from = [], compose.compose_from

    def keeping(context):
        note = compose_from(context)
        composed.append((context, note.body))
        return note

    with mock.patch.object(compose, "compose_from", keeping):
        project = tmmcalc.build(variant, out, engine=engine, lang=lang)
    ((context, body),) = composed
    return DrawnProject(project.folder, project.results, context, body)


def redraw_project(folder):
    """For a catalogue variant that another process has built."""
    lang = "ru" if "{Содержание}" in (folder / "note.tex").read_text("utf-8") else "uk"
    results = tmmcalc.solve(folder.name)
    shown, words, profile = select_for_profile(results, lang, None)
    context = ChapterContext(shown, words, draw_album(shown, words, profile), profile=profile)
    return DrawnProject(folder, results, context, compose.compose_from(context).body)


def one_of_each_machine():
    """Each as (variant, engine, language). The column of the table moves on from machine to machine too."""
    machines = {}
    for entry in catalogue():
        machines.setdefault(entry.scheme.path, []).append(entry.name)
    chosen = []
    for number, names in enumerate(machines.values()):
        engine, lang = SETTINGS[number % len(SETTINGS)]
        chosen.append((names[number % len(names)], engine, lang))
    return chosen
