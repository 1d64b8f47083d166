"""Gear variants of every kind. They are made up for testing and model no machine."""

from functools import cache

from tests.support.solving import solved

SETS = {1: [20, 34, 88], 2: [20, 46, 22, 88], 3: [30, 24, 18, 36], 4: [96, 30, 24, 90]}
CHAINS = {1: [24, 33, 90], 2: [22, 44, 24, 90], 3: [20, 40, 18, 42], 4: [100, 28, 22, 94]}


def train(*stages, input_rpm=1440, **options):
    return {"gear_train": {"input_rpm": input_rpm, "stages": list(stages), **options}}


def pair(teeth, **options):
    return {"gear_pair": {"module": 5, "teeth": teeth, **options}}


def planetary(scheme, planets=3, **options):
    return {"kind": "planetary", "scheme": scheme, "planets": planets, **options}


def differential(scheme, **options):
    return {"kind": "differential", "scheme": scheme, "planets": 2, "teeth": SETS[scheme], **options}


def closed(scheme, chain, source, **options):
    return differential(scheme, closing={"from": source, "scheme": chain, "teeth": CHAINS[chain]}, **options)


TRAINS = {
    "one-pair": train({"kind": "external", "teeth": [20, 50]}),
    "rows": train(
        {"kind": "internal", "teeth": [22, 88]},
        {"kind": "idler", "teeth": [18, 25, 31, 40]},
        {"kind": "idler", "ratio": 2},
        {"kind": "internal", "ratio": 0.3},
        input_rpm=-900,
    ),
    "manual": train(
        {"kind": "external", "module": 6, "teeth": [13, 18]}, planetary(1, 4), input_rpm=1902, output_rpm=134
    ),
    "shared": train({"kind": "external"}, planetary(2), {"kind": "internal"}, ratio=150),
    "searched": train(
        planetary(3, 2, ratio=25, input="carrier"), planetary(4, 1, ratio=40, input="carrier"), planetary(3, ratio=-4)
    ),
    "speed-up": train(
        planetary(1, ratio=0.25, input="carrier"), planetary(2, ratio=0.1, input="carrier"), input_rpm=30
    ),
    "faulty": train(planetary(1, 6, teeth=[15, 22, 61]), planetary(3, 2, teeth=[100, 32, 33, 99])),
    "two-inputs": train(differential(1, second_rpm=-200), differential(3, second_rpm=50, input="carrier")),
    "long": train(*[planetary(1, ratio=3), {"kind": "external", "ratio": 0.5}] * 4),
    **{
        f"closed-{scheme}-{source}-{driver}": train(closed(scheme, (scheme + index) % 4 + 1, source, input=driver))
        for scheme in SETS
        for index, (source, driver) in enumerate((s, d) for s in ("input", "output") for d in ("wheel", "carrier"))
    },
}
PAIRS = {
    "equal": pair([14, 33], shifts="equal"),
    "unequal": pair([47, 12], shifts="unequal"),
    "least": pair([10, 60]),
    "fitted": pair([15, 18], centre_distance=85),
    "balanced": pair([16, 40], shifts="balanced"),
    "balanced-fitted": pair([18, 45], shifts="balanced", centre_distance=160),
    "large": pair([90, 200], shifts=[0, 0]),
    "undercut": pair([7, 30], shifts=[0, 0]),
    "pointed": pair([11, 14], shifts=[1.3, 0]),
    "gaps": pair([12, 12], shifts=[1.1, 1.1]),
}


@cache
def gear_results(name):
    return solved(**(TRAINS | PAIRS)[name])
