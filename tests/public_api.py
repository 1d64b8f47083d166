"""Lists the package's public callables. `python tests/public_api.py` prints the list of a release."""

import importlib
import inspect
import pkgutil

import tmmcalc


def signatures():
    """Each one's dotted name, with the names of its parameters; those with a default end in =."""
    for found in pkgutil.walk_packages(tmmcalc.__path__, "tmmcalc."):
        if found.name.endswith("__main__"):
            continue
        for name, thing in list(vars(importlib.import_module(found.name)).items()):
            if name.startswith("_") or getattr(thing, "__module__", None) != found.name or not callable(thing):
                continue
            yield f"{found.name}:{name}", parameters(thing)
            for member, own in list(vars(thing).items()) if inspect.isclass(thing) else ():
                is_own_code = inspect.isfunction(own) or hasattr(own, "fget") or hasattr(own, "attrname")
                if is_own_code and not member.startswith(("_", "model_")):
                    yield f"{found.name}:{name}.{member}", parameters(own)


def parameters(thing):
    if hasattr(thing, "model_fields"):  # these take keywords only
        return []
    try:
        listed = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return []
    named = [own for own in listed if own.kind not in (own.VAR_POSITIONAL, own.VAR_KEYWORD)]
    return ["*" * (own.kind == own.KEYWORD_ONLY) + own.name + "=" * (own.default is not own.empty) for own in named]


if __name__ == "__main__":
    for dotted, names in signatures():
        print(dotted, *names)
