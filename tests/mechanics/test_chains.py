"""The structure of chains that the textbooks and lectures work out, and of ones that are built from known groups."""

import random

import pytest

import tmmcalc
from tests.support.layout_checks import assert_builds
from tests.support.solving import solved
from tmmcalc.project.export import to_data

KINDS = {"P": "prismatic", "K": "cam", "F": "flat", "G": "gear"}


def section(pairs, **keys):
    """`pairs` is as "01 12 23 03P": a digit for each link, and a letter for a pair that is no hinge."""
    tables = [
        {"links": [int(d) for d in pair if d.isdigit()], "kind": KINDS.get(pair[-1], "revolute")}
        for pair in pairs.split()
    ]
    return {"pairs": tables, **keys}


def analysed(pairs, **keys):
    return to_data(solved(chain=section(pairs, **keys)))["chain"]


CHAINS = {
    "slider-crank": ("01 12 23 03P", {"formula": "I(0, 1) → II(2, 3)", "redundant_constraints": 0}),
    "a compound hinge": ("01 12 234 03 45 05P", {"lower_pairs": 7, "formula": "I(0, 1) → II(2, 3) → II(4, 5)"}),
    "a V engine": ("01 124 23 03P 45 05P", {"formula": "I(0, 1) → [II(2, 3); II(4, 5)]"}),
    "a double parallelogram": (
        "01 12 23 03 14 34",
        {"chebyshev_mobility": 0, "redundant_constraints": 1, "passive_links": [4]},
    ),
    "a cam with a roller": (
        "01 12K 23 03P",
        {"chebyshev_mobility": 2, "rollers": [2], "formula": "I(0, 1) → II(3, 4)"},
    ),
    "a flat follower": ("01 12F 02", {"groups": [{"links": [3, 2], "class": 2, "order": 2, "kind": "RPR"}]}),
    "three planets": ("01 05 25 35 45 12G 13G 14G 02G 03G 04G", {"chebyshev_mobility": -1, "passive_links": [3, 4]}),
    "a doubled guide": ("01 12 23P 03P 03P", {"chebyshev_mobility": -1, "redundant_constraints": 2, "mobility": 1}),
    "a wedge": ("01P 12P 02P", {"chebyshev_mobility": 0, "mobility": 1, "class": None}),
    "a five-bar": ("01 12 23 34 04", {"mobility": 2, "formula": "[I(0, 1); I(0, 4)] → II(2, 3)"}),
    "class III": ("01 12 25 35 45 03 04", {"class": 3, "formula": "I(0, 1) → III(2, 3, 4, 5)"}),
    "class IV": ("01 12 23 24 35 45 05", {"groups": [{"links": [2, 5, 3, 4], "class": 4, "order": 2, "kind": None}]}),
    "two bases": ("01 12 26 36 03 67 47 57 04 05", {"class": 3, "formula": "I(0, 1) → III(2, 3, 4, 5, 6, 7)"}),
    "a roller and a passive link": (
        "01 12K 23 03 34 45 05 36 56",
        {"chebyshev_mobility": 1, "rollers": [2], "passive_links": [6]},
    ),
    "a rotor": ("01", {"class": 1, "formula": "I(0, 1)"}),
}


@pytest.mark.parametrize("name", CHAINS)
def test_a_known_chain(name):
    pairs, expected = CHAINS[name]
    found = analysed(pairs)
    assert {key: found[key] for key in expected} == expected


@pytest.mark.parametrize("lang", ["uk", "ru"])
@pytest.mark.parametrize("name", CHAINS)
def test_it_has_a_note_with_no_sheet(name, lang):
    assert assert_builds(solved(chain=section(CHAINS[name][0])), lang).sheets == ()


def test_the_class_changes_with_the_input():
    """Stephenson's chain is of class III from the far crank, and of class II from either other lead."""
    found = analysed(CHAINS["class III"][0], inputs=4)
    assert found["formula"] == "I(0, 4) → II(3, 5) → II(1, 2)"
    assert [(choice["inputs"], choice["class"]) for choice in found["by_inputs"]] == [([1], 3), ([3], 2), ([4], 2)]


def test_a_given_passive_link_is_the_one_taken_out():
    assert analysed(CHAINS["a double parallelogram"][0], passive=[2])["formula"] == "I(0, 1) → II(3, 4)"


@pytest.mark.parametrize("seed", range(30))
def test_a_chain_that_is_built_of_groups_is_split_into_them(seed):
    rng, pairs, built, links = random.Random(seed), [[0, 1]], [], [0, 1]
    shapes = {
        2: ([0, 1], [(0, 1)]),
        3: ([0, 1, 2], [(0, 3), (1, 3), (2, 3)]),
        4: ([0, 1], [(0, 2), (0, 3), (1, 2), (1, 3)]),
    }
    numbers = rng.sample(range(2, 40), 20)
    for assur_class in rng.choices([2, 3, 4], k=rng.randint(1, 5)):
        outer, inner = shapes[assur_class]
        own = [numbers.pop() for _ in range(2 if assur_class == 2 else 4)]
        carriers = [*rng.sample(links, 2), rng.choice(links)]
        pairs += [[carrier, own[index]] for carrier, index in zip(carriers, outer, strict=False)]
        pairs += [[own[first], own[second]] for first, second in inner]
        built.append((sorted(own), assur_class))
        links += own
    rng.shuffle(pairs)
    found = solved(chain={"inputs": 1, "pairs": [{"links": pair} for pair in pairs]})
    assert sorted((sorted(group.links), group.assur_class) for group in found.chain.split.groups) == sorted(built)
    if seed < 8:
        assert_builds(found, "uk")


@pytest.mark.parametrize(
    ("pairs", "keys", "field", "words"),
    [
        ("01 12 02", {}, "chain", "the chain is rigid"),
        ("01 12 23 34 04", {"inputs": 1}, "chain", "the mobility is 2"),
        ("01 12 23 03 24 25 45", {}, "chain", "count that as one link"),
        ("01 12 23 03 34", {}, "chain.pairs", "link 4 is in one pair alone"),
        ("12 23 34 14", {}, "chain.pairs", "nothing joins"),
        ("01 12 23 03", {"inputs": 2}, "chain.inputs", "with the frame"),
        ("01 12 23 03", {"rollers": [2]}, "chain.rollers", "one hinge"),
        ("01 11", {}, "chain.pairs[2]", "named twice"),
        ("01 123P", {}, "chain.pairs[2]", "only a hinge"),
    ],
)
def test_a_chain_that_is_no_mechanism_is_refused(pairs, keys, field, words):
    with pytest.raises(tmmcalc.InputError) as caught:
        analysed(pairs, **keys)
    assert [(fault.field, words in fault.message) for fault in caught.value.faults] == [(field, True)]


def test_a_pair_of_one_link_asks_for_more():
    with pytest.raises(tmmcalc.InputError, match="give 2 or more entries"):
        solved(chain={"pairs": [{"links": [0, 1]}, {"links": [1]}]})
