"""Installs the oldest version of each dependency that pyproject.toml admits, in a scratch environment, and uses it.

First the product is built, installed and tried with its own dependencies alone. Then come the oldest test tools, with
the linters and a test for each of the others.
"""

import os
import re
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Between them, these use every test tool.
TESTS = (
    "apps/test_explore",
    "apps/test_web",
    "formula/test_formula",
    "mechanics/test_gear_pair",
    "output/test_output_safety",
    "validation/test_multibody",
)


def oldest(requirements: list[str]) -> list[str]:
    """Pins each requirement to its lower bound: "typst>=0.15.1,<0.16" becomes "typst==0.15.1"."""
    pins = []
    for requirement in requirements:
        bound = re.match(r"([\w.-]+)[>=]=([\w.]+)", requirement)
        if bound is None:
            sys.exit(f"pyproject.toml: {requirement} has no lower bound")
        pins.append(f"{bound[1]}=={bound[2]}")
    return pins


def main() -> None:
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    product = oldest([*settings["build-system"]["requires"], *settings["project"]["dependencies"]])
    extras = {name: oldest(listed) for name, listed in settings["project"]["optional-dependencies"].items()}
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    with tempfile.TemporaryDirectory(prefix="tmm-oldest-") as scratch:
        venv.create(scratch, with_pip=True)
        programs = Path(scratch) / ("Scripts" if sys.platform == "win32" else "bin")

        def run(program: str, *arguments: str) -> None:
            print("$", program, *arguments, flush=True)
            if subprocess.run([programs / program, *arguments], cwd=ROOT, env=environment).returncode:
                sys.exit("FAILED with the oldest dependencies; raise the bound of the one at fault")

        run("pip", "install", "--quiet", *product)
        run("pip", "install", "--quiet", "--no-deps", "--no-build-isolation", ".")
        run("python", "scripts/smoke_test.py")
        run("pip", "install", "--quiet", *product, *extras["dev"])
        run("ruff", "check", "--no-cache", ".")
        run("ruff", "format", "--no-cache", "--check", ".")
        run("mypy", "--cache-dir", str(Path(scratch) / "mypy"))
        run("lint-imports", "--no-cache")
        run("python", "-m", "pytest", "-q", "-n", "1", *(f"tests/{name}.py" for name in TESTS))
        run("pip", "install", "--quiet", *product, *extras["benchmark"])
        run("python", "-c", "import benchmark.page, benchmark.peers, kinepy, numba, pylinkage")
    print("Every lower bound holds.")


if __name__ == "__main__":
    main()
