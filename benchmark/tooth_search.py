"""Times one search for planetary tooth numbers. Run: python -m benchmark.tooth_search"""

from functools import partial
from statistics import median
from timeit import repeat

from tmmcalc.mechanics.gears.search import Demand, search_planetary

DEMANDS = {
    "scheme 1, 3.2 exactly (variant13_3)": Demand(1, 3.2, 0, 4),
    "scheme 2, 12 within 3 %": Demand(2, 12, 0.03, 3),
    "scheme 3, 25 exactly (sixbar)": Demand(3, 25, 0, 2, by_carrier=True),
    "scheme 3, 0.5 within 25 %": Demand(3, 0.5, 0.25, 3),
    "scheme 4, 100 within 5 %": Demand(4, 100, 0.05, 2, by_carrier=True),
    "scheme 2, 9 within 5 %, 8 planets (nothing fits)": Demand(2, 9, 0.05, 8),
}


def main() -> None:
    for name, demand in DEMANDS.items():
        seconds = median(repeat(partial(search_planetary, demand), number=1, repeat=15))
        print(f"{seconds * 1000:6.1f} ms  {name}")


if __name__ == "__main__":
    main()
