"""The gear train and the involute pair as parts of a project."""

from tmmcalc.chapters.chapter import Chapter
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.gears import given, pair_note, sheet, train_note
from tmmcalc.chapters.gears.cases.pair import PairCases
from tmmcalc.chapters.gears.cases.teeth import TeethCases
from tmmcalc.chapters.gears.cases.train import TrainCases
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.primitives import Box
from tmmcalc.drawing.sheets.arrange import Page
from tmmcalc.results import Results


def _prepare_train(context: ChapterContext) -> train_note.TrainChapter:
    assert context.results.gear_train
    return train_note.prepare(context, context.results.gear_train)


def _prepare_pair(context: ChapterContext) -> pair_note.PairChapter:
    assert context.results.gear_pair
    return pair_note.prepare(context, context.results.gear_pair)


def _shared_sheets(results: Results, words: Vocabulary, page: Box) -> list[Page]:
    return sheet.gear_sheets(results.gear_pair, results.gear_train, words, page)


def _train_sheets(results: Results, words: Vocabulary, page: Box) -> list[Page]:
    """If there is a pair, the train is drawn on the pair's sheet."""
    return [] if results.gear_pair else _shared_sheets(results, words, page)


TRAIN = Chapter(
    part="train",
    template="gear-train.tex",
    subject="train",
    sections=("gear_train",),
    needs=("appendices",),
    is_present=lambda results: results.gear_train is not None,
    variables={
        "gear_train": _prepare_train,
        "train_cases": lambda context: TrainCases(context.prepared(_prepare_train)),
        "teeth_cases": lambda context: TeethCases(context.prepared(_prepare_train)),
    },
    sheets=_train_sheets,
    given_fields=given.train_fields,
    given_scheme=given.train_scheme,
)
PAIR = Chapter(
    part="pair",
    template="gear-pair.tex",
    subject="pair",
    sections=("gear_pair",),
    is_present=lambda results: results.gear_pair is not None,
    variables={"gear_pair": _prepare_pair, "pair_cases": lambda context: PairCases(context.prepared(_prepare_pair))},
    sheets=_shared_sheets,
    given_fields=given.pair_fields,
)
