"""The page's words as the released /static/words.json had them."""

from tmmcalc.apps.web.words import page_words

_ORDER = ("uk", "ru", "en")


def words_by_position() -> dict[str, list[str]]:
    """Gives each key's Ukrainian, Russian and English words, in that order."""
    tables = [page_words(lang) for lang in _ORDER]
    return {key: [table[key] for table in tables] for key in tables[0]}
