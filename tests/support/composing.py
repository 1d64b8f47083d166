"""Draws and composes a project without typesetting it."""

from tmmcalc.chapters.context import ChapterContext
from tmmcalc.common.vocabulary import vocabulary
from tmmcalc.project.album import draw_album
from tmmcalc.project.compose import compose, compose_from
from tmmcalc.project.scope import select_for_profile

_albums = {}


def album_of(results):
    """Drawn once; the results are kept so that their id stays theirs."""
    if id(results) not in _albums:
        _albums[id(results)] = results, draw_album(results, vocabulary("uk"))
    return _albums[id(results)][1]


def materials_of(results):
    return ChapterContext(results, vocabulary("uk"), album_of(results))


def note_of(results):
    return compose(results, album_of(results), vocabulary("uk"))


def set_out(results, lang=None, profile=None):
    """The note's LaTeX and its materials, as a build with these options makes them."""
    results, words, style = select_for_profile(results, lang, profile)
    materials = ChapterContext(results, words, draw_album(results, words, style), profile=style)
    return compose_from(materials).body, materials


UK = vocabulary("uk")
