"""Which column of a roster holds what: by its heading, or else by its place and its cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from tmmcalc.common.messages import Message
from tmmcalc.common.tabular import Grid
from tmmcalc.common.tabular.dates import is_date
from tmmcalc.errors import InputError

# The words that name each kind of column. A heading with words of several kinds is of the first.
_HEADINGS = {
    "variant": r"вар[іи]ант\w*|вар|variants?|var",
    "group": r"\w{0,6}(?<!під)(?<!под)груп\w*|гр|groups?",
    "task": r"завданн\w*|задани\w*|схем\w*|tasks?|machines?|schemes?",
    "part": r"прізвищ\w*|фамили\w*|ім[яе]|имя|(?:по)?батькові|отчеств\w*|ініціал\w*|инициал\w*|"
    r"surname|first|last|middle|given|family|patronymic|firstname|lastname",
    "name": r"піб|піп|фио|names?|fullname",
    "person": r"студент\w*|здобувач\w*|виконав\w*|исполнител\w*|курсант\w*|слухач\w*|слушател\w*|обучающ\w*|"
    r"учащ\w*|students?",
}
_NAMES = ("part", "name", "person")
# Words that leave a heading's meaning as it is.
_FILLERS = re.compile(
    r"\w|та|по|на|and|of|the|full|номер\w*|no|nr|number|назва|название|наименование|шифр|код|його|повн\w+|полн\w+|"
    r"академ\w*|навчальн\w+|учебн\w+|вищої|освіти|курсов\w+|про[єе]кт\w*|робот\w+|работ\w+|(?:19|20)\d\d|"
    r"індивідуальн\w+|индивидуальн\w+"
)
# Words that make a column something else, whatever more its heading says.
_OTHER = re.compile(
    r"\b(?:керівник|руководител|викладач|преподавател|supervisor|teacher|старост|куратор|консультант|батьк(?:а|ів)\b|"
    r"родител|підпис|подпис|signat|дат[аиы]\b|date|термін|строк|срок|deadline|оцін|оценк|бал(?:и|ы|ів|л\w*)?\b|grade|"
    r"mark|e?mail|пошт|почт|тел\b|телефон|phone|адрес|приміт|примеч|відміт|отметк|статус|status|форма|кількість|"
    r"количество|id\b|логін|логин|здан|сдан|захист|защит|п[іо]дгруп|subgroup)"
)
# Words that do so unless the heading also says «варіант» or «група», as «Курс, група» does.
_OTHER_ALONE = re.compile(
    r"\b(?:заліков|зач[её]тн|квит|білет|билет|card|тем[аиы]\b|topic|title|списк|журнал|порядк|видан|выдан|курс\b|"
    r"семестр|факультет|спеціальн|специальн)|(?:№|\bномер|\bno|\bn) ?(?:[увз]|по|in) |\b[пз] п\b"
)
_NUMBERING = re.compile(r"№|#|\b(?:номер\w*|no|nr|number|шифр|код)\b")
_NAME_WORD = re.compile(r"[^\W\d_][^\W\d_A-ZА-ЯІЇЄҐ]*(?:[’'ʼ`-][^\W\d_]+)*")
GROUP_CODE = re.compile(r"\d?[^\W\d_]{1,6}[- ]\d[\w/-]*")
GROUP_IN_TITLE = re.compile(rf"(?:груп+[аиы]|group|\bгр\.):? *({GROUP_CODE.pattern}|[^\W\d_]*\d[\w/-]*)", re.IGNORECASE)
_NAMED_VARIANT = r"\S+_\d+|.+\.toml"
ORDINAL = re.compile(r"\d{1,4}[.)]?")


@dataclass(frozen=True)
class Heading:
    kind: str  # a key of _HEADINGS; "other" for a column that we do not need, and "" for an unknown one
    is_exact: bool = False  # it has no word that we do not know


@dataclass
class Columns:
    """The columns of each thing, counted from 0. Only a name may take several."""

    name: list[int] = field(default_factory=list)
    group: list[int] = field(default_factory=list)
    task: list[int] = field(default_factory=list)
    variant: list[int] = field(default_factory=list)
    guessed: list[int] = field(default_factory=list)  # those of them that no heading names for certain

    @property
    def used(self) -> list[int]:
        return [*self.name, *self.group, *self.task, *self.variant]


@lru_cache(maxsize=4096)
def read_heading(cell: str) -> Heading:
    """`Номер варіанта` is exactly a variant's, `Варіант з ТММ` probably so, and `Тема завдання` something else."""
    if (group := GROUP_IN_TITLE.search(cell)) and group.start():
        cell = cell[: group.start()]  # «Студенти групи ПМ-1»
    text = re.sub(r"[’'ʼ`]|(?<=\w)- (?=\w)", "", cell.casefold())
    if re.search("[а-я]", text):
        text = re.sub(r"(?<=[а-я])i|i(?=[а-я])", "і", text)  # a Latin i, from a keyboard without the Ukrainian one
    text = re.sub(r"\b([пф])\.? ?([іиi])\.? ?([бпо])\b", r"\1\2\3", text).replace("пiб", "піб")
    text = " ".join(re.findall(r"[^\W_]+|[№#]", re.sub(r"\([\d\W]*\)", "", text)))
    if _OTHER.search(text) or (_OTHER_ALONE.search(text) and not re.search(r"вар[іи]ант|variant|груп+а\b", text)):
        return Heading("other")
    words = re.findall(r"\w+", text)
    kinds = [next((kind for kind, known in _HEADINGS.items() if re.fullmatch(known, word)), "") for word in words]
    unknown = [word for word, kind in zip(words, kinds, strict=True) if not (kind or _FILLERS.fullmatch(word))]
    kind = next((kind for kind in _HEADINGS if kind in kinds), "")
    if not kind or re.search(r"\b\d\d?\b|[^\W\d]\d|\.toml", cell.casefold().partition("(")[0]):
        return Heading("")  # with a number it is a value, such as «Варіант 3»
    if kind in _NAMES and _NUMBERING.search(text):
        return Heading("other")
    names = [word for word, own in zip(words, kinds, strict=True) if own in _NAMES]
    if kind == "group" and names and words[0] in names and re.fullmatch(r"\w+(?:и|ы)", words[-1]):
        kind = "person"  # «Студент групи»
    return Heading(kind, not unknown)


def heading_score(row: Sequence[str]) -> int:
    """How many of name, group, task and variant the row has a heading for. A row of headings has at least two."""
    headings = [read_heading(cell) for cell in set(row) if cell]
    kinds = {"name" if heading.kind in _NAMES else heading.kind for heading in headings} - {"", "other"}
    return len(kinds) if any(heading.is_exact for heading in headings) or len(kinds) > 1 else 0


def heads_a_roster(row: Sequence[str]) -> bool:
    """Whether there is a heading for the names and one for the variants."""
    kinds = {read_heading(cell).kind for cell in row}
    return bool(kinds & set(_NAMES) and kinds & {"variant", "task"})


def joined_headings(upper: Sequence[str], lower: Sequence[str]) -> list[str] | None:
    """Two rows of headings as one; None if the lower row is not of headings."""
    headings = [read_heading(cell) for cell in lower if cell]
    has_known = any(heading.is_exact or heading.kind == "other" for heading in headings)
    if not has_known or re.search(r"\d", "".join(lower)) or len(set(lower) - {""}) < 2:
        return None
    joined, over = [], ""
    for above, below in zip(upper, lower, strict=True):
        over = above or (over if below else "")  # a merged cell, saved as CSV, has its text in the first column only
        kind = read_heading(below).kind
        if not below or below == over:
            joined.append(above or below)
        elif read_heading(over).kind == "other" or not kind:
            joined.append(f"{over} {below}".strip())
        else:
            joined.append(below)
    return joined


def find_columns(headings: Sequence[str], rows: Grid) -> Columns:
    """`headings` are empty where there are none. Raises InputError if two columns could be meant."""
    cells = [[row[index] for row in rows if row[index]] for index in range(len(headings))]
    read = [read_heading(heading) for heading in headings]
    columns = Columns(name=_name_columns(headings, read, cells))
    for kind in ("group", "task", "variant"):
        named = [index for index, heading in enumerate(read) if heading.kind == kind]
        named = [index for index in named if cells[index]] or named
        named = [index for index in named if read[index].is_exact] or named
        if rival := next((index for index in named if cells[index] != cells[named[0]]), None):
            message = Message(
                'the headings "{first}" and "{second}" name the same thing; rename or remove the one that is not meant',
                first=headings[named[0]],
                second=headings[rival],
            )
            raise InputError(message)
        setattr(columns, kind, named[:1])
    if not columns.variant:  # «Завдання» alone holds both numbers
        columns.variant, columns.task = columns.task, []
    is_headed = any(heading.is_exact for heading in read)
    free = [
        index
        for index, heading in enumerate(read)
        if not heading.kind and cells[index] and index not in columns.used and not _is_personal(cells[index])
    ]
    _place_by_cells(columns, free, cells, is_headed=is_headed)
    columns.guessed = [index for index in sorted(columns.used) if not read[index].is_exact]
    return columns


def _name_columns(headings: Sequence[str], read: Sequence[Heading], cells: Grid) -> list[int]:
    """One column with the whole name, or those of its parts."""
    named = [index for index, heading in enumerate(read) if heading.kind in _NAMES]
    named = [index for index in named if any(map(str.isalpha, "".join(cells[index])))] or named
    named = [index for index in named if read[index].is_exact] or named
    whole = [index for index in named if read[index].kind != "part" and _mostly(cells[index], r".+ .+")]
    if whole:
        return [min(whole, key=lambda index: read[index].kind != "name")]
    if any(read[index].kind != "person" for index in named):
        named = [index for index in named if read[index].kind != "person"]
    if len(named) == 1:  # a heading over several columns, saved as CSV, stands over the first only
        while named[-1] + 1 < len(cells) and not headings[named[-1] + 1] and _are_name_parts(cells, named[-1]):
            named.append(named[-1] + 1)
    return named


def _place_by_cells(columns: Columns, free: list[int], cells: Grid, *, is_headed: bool) -> None:
    """Finds what no heading names among the `free` columns, in the order name, group, variant."""
    if not columns.name:
        first = next((index for index in free if _mostly(cells[index], r".*[^\W\d_].*")), None)
        if first is None:
            return
        columns.name = [first]
        while columns.name[-1] + 1 in (free if columns.variant else free[:-1]):
            if not _are_name_parts(cells, columns.name[-1]):
                break
            columns.name.append(columns.name[-1] + 1)
    free = [index for index in free if index > columns.name[-1]]
    if is_headed:
        # Beside headings that we know, one that we do not is taken only if its cells can be nothing else.
        for kind, form in (("variant", _NAMED_VARIANT), ("group", GROUP_CODE.pattern)):
            if not getattr(columns, kind):
                found = [index for index in free if _mostly(cells[index], form) and index not in columns.used]
                setattr(columns, kind, found[:1])
    elif not columns.variant:
        named = [index for index in free if _mostly(cells[index], _NAMED_VARIANT)]
        columns.variant = named[-1:] or free[1:2] or free[:1]
        columns.group = columns.group or [index for index in free[:1] if index not in columns.variant]
        if not named and len(free) > 2 and all(_mostly(cells[index], r"\d{1,3}") for index in free[1:3]):
            raise InputError(Message("two columns of numbers could be the variant's; give the columns headings"))


def _are_name_parts(cells: Grid, index: int) -> bool:
    """Whether this column and the next both hold single words such as a surname."""
    pair = (cells[index], cells[index + 1])
    return all(column and all(len(cell) > 2 and _NAME_WORD.fullmatch(cell) for cell in column) for column in pair)


def _is_personal(column: Sequence[str]) -> bool:
    """Whether it holds addresses, the numbers of record books or telephones, or one date for all."""
    if _mostly(column, _NAMED_VARIANT):
        return False
    if len(set(column)) == 1 and is_date(column[0]):
        return len(column) > 1 and bool(re.search(r"20[2-9]\d", column[0]))
    is_numbered_group = _mostly(column, r"\d+") and (len(column) == 1 or len(set(column)) < len(column))
    return _mostly(column, r"\S+@\S+|.*\d{5}.*") and not is_numbered_group


def _mostly(column: Sequence[str], form: str) -> bool:
    return 2 * sum(bool(re.fullmatch(form, cell)) for cell in column) > len(column)
