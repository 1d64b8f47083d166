"""What a project shows: in which language, by which profile, and which of the variant's sections."""

from dataclasses import replace
from typing import Any

from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.profile import SECTIONS, Profile, load_profile
from tmmcalc.errors import Fault, InputError
from tmmcalc.results import Results


def select_for_profile(
    results: Results, lang: str | None, profile_name: str | None
) -> tuple[Results, Vocabulary, Profile]:
    """The results without the sections that the profile has no part for. None stands for the variant's own choice."""
    variant, document = results.variant, results.variant.document
    if not variant.name.strip(". "):
        raise InputError(f"{variant.source}: this name cannot be a folder's; rename the file")
    profile = (
        load_profile(profile_name)
        if profile_name
        else load_profile(document.profile, f"{variant.source}: document.profile")
    )
    words, parts = profile.words(lang or document.lang), profile.names
    dropped: dict[str, Any] = dict.fromkeys(section for part, section in SECTIONS.items() if part not in parts)
    variant = replace(variant.in_language(words.lang), **dropped)
    if "rgr" not in parts and "structure" not in parts:
        dropped["linkage"] = None
        variant = replace(variant, linkage=None, synthesis=())
    shown = replace(results, variant=variant, **dropped)
    if not (shown.linkage or shown.gear_train or shown.gear_pair or shown.cam):
        cure = (
            "add [linkage], [gear_train], [gear_pair] or [cam]"
            if "rgr" not in parts
            else "this profile needs a [linkage]"
        )
        raise InputError.in_file(variant.source, [Fault("linkage", f"there is nothing to write a note on; {cure}")])
    return shown, words, profile
