"""What a project shows: in which language, by which profile, and which of the variant's sections."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from tmmcalc.chapters.chapter import Chapter
from tmmcalc.chapters.registry import CHAPTERS, chapter_named
from tmmcalc.common import limits
from tmmcalc.common.messages import Message, located, with_cure
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.profile import Profile
from tmmcalc.errors import Fault, InputError
from tmmcalc.project.profiles import load_profile
from tmmcalc.results import Results


def select_for_profile(
    results: Results, lang: str | None, profile_name: str | None
) -> tuple[Results, Vocabulary, Profile]:
    """The results without the sections that the profile has no part for. None stands for the variant's own choice."""
    variant, document = results.variant, results.variant.document
    if not variant.name.strip(". "):
        raise InputError.at(variant.source, Message("this name cannot be a folder's; rename the file"))
    profile = (
        load_profile(profile_name)
        if profile_name
        else load_profile(document.profile, f"{variant.source}: document.profile")
    )
    words = profile.words(lang or document.lang)
    chapters = [chapter_named(part) for part in profile.names]
    shown = _with_sections(replace(results, variant=variant.in_language(words.lang)), chapters)
    if not any(chapter.sections and chapter.is_present(shown) for chapter in chapters):
        cure = Message("add [linkage], [gear_train], [gear_pair] or [cam]")
        if any(chapter.is_whole_note for chapter in chapters):
            cure = Message("this profile needs a [linkage] with a group")
        field = "linkage"
        if variant.chain:
            field = "layout" if variant.layout else "chain"
            cure = Message('add "chain" to the parts of the profile, or use the profile "full"')
        fault = Fault(field, with_cure(Message("there is nothing to write a note on"), cure))
        raise InputError.in_file(variant.source, [fault])
    if shown.linkage and shown.linkage.mechanism.crank.cylinder and "rgr" in profile.names:
        message = Message('the short assignment is for a crank; use the profile "full" for an input cylinder')
        raise InputError.in_file(variant.source, [Fault("linkage.cylinder", message)], variant.places)
    _require_drawable(shown)
    return shown, words, profile


def left_out_notices(whole: Results, shown: Results) -> Iterator[str]:
    """Of the sections that a file has only for the sake of their own chapters."""
    for section in ("transient", "friction", "balancing", "rotor", "plots"):
        if getattr(whole, section) and not getattr(shown, section):
            message = Message(
                'the profile has no such part, so the note omits it; add it to the parts, or use the profile "full"'
            )
            yield located(section, message)


def _require_drawable(results: Results) -> None:
    """Beside a far larger linkage the crank's motion is lost in rounding, and no plan could show it."""
    if results.linkage is None or not results.linkage.mechanism.groups:
        return
    state, crank = results.linkage.studied_state, results.linkage.mechanism.crank
    reach = max(abs(point.r - state.points[crank.pivot].r) for point in state.points.values())
    if reach > limits.CRANKS_ACROSS * crank.length:
        message = Message(
            "a crank of {length:.3g} m cannot be drawn in a linkage of {reach:.3g} m; "
            "check the lengths and their units",
            length=crank.length,
            reach=reach,
        )
        variant = results.variant
        raise InputError.in_file(variant.source, [Fault("linkage.crank.length", message)], variant.places)


def _with_sections(results: Results, chapters: list[Chapter]) -> Results:
    """Empties every section that none of these chapters sets out, in the variant and in the results."""
    kept = {section for chapter in chapters for section in chapter.sections}
    dropped = {section for chapter in CHAPTERS for section in chapter.sections} - kept
    in_variant: dict[str, Any] = {}
    for section in dropped:
        is_repeated = isinstance(getattr(results.variant, section), tuple)
        in_variant[section] = () if is_repeated else None
    in_results = {section: empty for section, empty in in_variant.items() if hasattr(results, section)}
    if "flywheel" in dropped:  # and with it the true speed
        in_results = {"linkage": results.at_mean_speed, "steady_linkage": None} | in_results
    return replace(results, variant=replace(results.variant, **in_variant), **in_results)
