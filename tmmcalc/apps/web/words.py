"""The page's own words in English, by the keys that its scripts use. The catalogues translate them."""

from tmmcalc.common.languages import ENGLISH, language_named
from tmmcalc.common.translation import translate, translate_word
from tmmcalc.variant.linkage_schema import KEYS_OF_KIND

WORDS = {
    "machines": "Machines",
    "open": "Open",
    "save": "Save",
    "build": "Build the project",
    "language": "Language",
    "choose": "Choose the scheme nearest to your assignment",
    "choose_hint": (
        "Then put in your own numbers, and add or remove a group if need be. The samples' numbers are ours, "
        "but for variant13_3 and sixbar."
    ),
    "resume": "Back to my mechanism",
    "drafts": "Drafts in this browser",
    "delete": "Delete",
    "delete_draft": "Delete this draft for good?",
    "discard": "Your changes are not saved to a file. Discard them?",
    "other_numbers": (
        "Replace your numbers with another variant's? The title page stays, and your numbers stay among the drafts."
    ),
    "names_kept": "The names and the university are carried over from your last draft.",
    "no_server": "The program does not answer. Run tmm-report serve again.",
    "variant_stays": "The variant is not changed.",
    "not_opened": "The file is not opened.",
    "too_many_files": "Choose one variant file, or a scheme together with its table.",
    "not_saved": "The file is not saved.",
    "not_built": "The project is not built.",
    "not_stored": (
        "The browser does not keep your draft: "
        "its storage is full or switched off. Delete old drafts, "
        "or save your work to a file before you close the page."
    ),
    "behind": "Your latest changes are not applied yet; what you typed is kept.",
    "refused": "Correct or undo what you typed in",
    "removed": "Nothing uses these any more, so they are taken out of the given data:",
    "lost_comments": "The file is rewritten in plain TOML, without its comments. Undo brings them back.",
    "form": "Form",
    "text": "The file's text",
    "undo": "Undo",
    "redo": "Redo",
    "sample": "Numbers of variant",
    "line": "line",
    "error": "Error",
    "warning": "Warning",
    "play": "Turn",
    "angle": "Crank angle",
    "synthesised": "In this sample the links' lengths are found from the stroke and the time ratio.",
    "own_lengths": "My assignment gives the lengths",
    "unused": "The note prints these, but they have no effect on the results:",
    "remove_unused": "Remove them",
    "flip": "Flip the assembly",
    "remove": "Remove the group",
    "add": "Add a group",
    "kind": "The new group's kind",
    "scheme": "The mechanism's scheme",
    "velocities": "Velocity plan",
    "accelerations": "Acceleration plan",
    "forces": "Force plan of group",
    "diagrams": "Diagrams of the output link",
    "mesh": "Gear mesh",
    "cam": "Cam",
    "chain": "Structural scheme",
    "mobility": "Mobility",
    "formula": "Structural formula",
    "transient_time": "Time of the motion",
    "friction_power": "Friction losses",
    "shaking_force": "Force on the frame",
    "corrections": "Correcting masses",
    "stroke": "Stroke",
    "time_ratio": "Time ratio",
    "flywheel": "Flywheel",
    "delta_reached": "Speed fluctuation",
    "ratio": "Gear ratio",
    "contact_ratio": "Contact ratio",
    "base_radius": "Cam's base radius",
    "project": "Whole project",
    "note": "Note",
    "sheet": "Sheet",
    "outdated": "The data have changed since this build. Build again.",
    "stage_start": "Calculating…",
    "stage_sheets": "Drawing the sheets…",
    "stage_note": "Writing the note…",
    "stage_typesetting": "Typesetting the note…",
    "stage_word": "Making the Word note…",
    "stage_done": "Done.",
    "stage_failed": "The build failed.",
    "stage_lost": "This build is no longer available. Build again.",
}


def context_of(key: str) -> str:
    """Gives the word's `msgctxt` in a catalogue."""
    return f"page:{key}"


def page_words(lang: str) -> dict[str, str]:
    """Gives all the words in one language."""
    words = {key: translate_word(context_of(key), english, lang) for key, english in WORDS.items()}
    return words | {kind: translate(keys.caption, lang) for kind, keys in KEYS_OF_KIND.items()}


def language_name(lang: str) -> str:
    """Gives what the menu calls a language: its own name for itself."""
    return "English" if lang == ENGLISH else language_named(lang).name
