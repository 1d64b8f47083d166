"""Brings each language's messages.po into line with the source. See docs/translation.md.

    python scripts/update_catalogues.py [--check]

It adds the new ids, drops those that are gone, and lists what is left to translate. An id that has changed a little
keeps its old translation, marked "fuzzy" until somebody has checked it. With --check it changes no file, and also
lists the ids that are gone.
"""

import sys
from collections.abc import Iterator

import typer
from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import write_po

from tmmcalc.apps.cli import help as cli_help
from tmmcalc.apps.cli.app import app
from tmmcalc.apps.editing import words as form_words
from tmmcalc.apps.web import words as page_words
from tmmcalc.common.languages import note_languages
from tmmcalc.common.resources import PACKAGE
from tmmcalc.common.translation import COUNT, catalogue_path, read_catalogue

LINE_WIDTH = 120


def source_catalogue() -> Catalog:
    """Gives every id that the program has, with no translations."""
    found = Catalog()
    for path in sorted(PACKAGE.rglob("*.py")):
        if "Message(" not in path.read_text(encoding="utf-8"):
            continue
        place = [(path.relative_to(PACKAGE.parent).as_posix(), 0)]
        calls = extract_from_file("python", path, {"Message": None}, ["Translators:"], strip_comment_tags=True)
        for _, text, comments, _ in calls:
            forms = (text, text) if f"{{{COUNT}}}" in text else text
            found.add(forms, locations=place, auto_comments=comments)
    for context, text in _captions():
        found.add(text, context=context)
    for entry in found:
        entry.flags.discard("python-format")  # Babel takes "5 % off" for it
    return found


def _captions() -> Iterator[tuple[str, str]]:
    for text in cli_help.help_texts(typer.main.get_command(app)):
        yield cli_help.CONTEXT, text
    for table, words in form_words.TABLES.items():
        for key, text in words.items():
            yield form_words.context_of(table, key), text
    for key, text in page_words.WORDS.items():
        yield page_words.context_of(key), text


def untranslated(catalogue: Catalog) -> list[str]:
    """Gives the ids whose translation is missing, in any plural form, or is fuzzy."""
    ids = []
    for entry in catalogue:
        forms = entry.string if entry.pluralizable else [entry.string]
        if entry.id and (entry.fuzzy or not all(forms)):
            ids.append(entry.id[0] if entry.pluralizable else entry.id)
    return ids


def save(catalogue: Catalog, lang: str) -> None:
    for entry in catalogue:
        entry.flags.discard("python-format")
    with catalogue_path(lang).open("wb") as file:
        write_po(file, catalogue, LINE_WIDTH, ignore_obsolete=True, include_lineno=False)


def main() -> None:
    only_checks, left = "--check" in sys.argv[1:], 0
    for lang in note_languages():
        catalogue = read_catalogue(lang)
        catalogue.update(source_catalogue(), no_fuzzy_matching=only_checks, update_creation_date=False)
        texts = untranslated(catalogue)
        if only_checks:
            texts += [f"{entry.id} (gone)" for entry in catalogue.obsolete.values()]
        else:
            save(catalogue, lang)
        for text in texts:
            print(f"{catalogue_path(lang)}: {text}")
            left += 1
    print(f"left to translate or to check: {left}")
    sys.exit(1 if left else 0)


if __name__ == "__main__":
    main()
