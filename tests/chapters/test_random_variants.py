"""Whatever solves, builds: random valid variants of every section are drawn and composed.

Any range of seeds can be run by hand. Each variant that fails is saved in build/random/:

    TMM_SEEDS=0-999 pytest tests/chapters/test_random_variants.py
"""

import os
import random

import pytest

from tests.support.layout_checks import assert_builds
from tests.support.paths import ROOT
from tests.support.random_assignments import random_assignment
from tests.support.random_running import random_running
from tests.support.random_variants import random_project
from tests.support.wider_linkages import random_wider

FIRST, LAST = map(int, os.environ.get("TMM_SEEDS", "0-49").split("-"))


@pytest.fixture(scope="module")
def small_format(tmp_path_factory):
    """A department's profile with the whole project on A2."""
    folder = tmp_path_factory.mktemp("department")
    (folder / "profile.toml").write_text('sheet_format = "A2"\n')
    return str(folder)


@pytest.mark.parametrize("seed", range(FIRST, LAST + 1))
@pytest.mark.parametrize("make", [random_project, random_assignment, random_wider, random_running])
def test_a_random_variant_is_drawn_and_composed(make, seed, small_format):
    text, results = make(seed)
    rng = random.Random(f"options {seed}")
    profiles = ["full", "full", "vntu", small_format, small_format]
    if results.linkage and not results.variant.linkage.cylinder:
        profiles += ["rgr"] * (1 if results.flywheel else 4)
    lang, profile = rng.choice(["uk", "ru"]), rng.choice(profiles)
    try:
        assert_builds(results, lang, profile)
    except Exception:
        folder = ROOT / "build" / "random"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"{make.__name__}{seed}.toml").write_text(
            f"# --lang {lang} --profile {profile}\n{text}", encoding="utf-8"
        )
        raise
