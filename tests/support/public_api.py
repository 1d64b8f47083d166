"""Lists the package's modules and public names.

`python -m tests.support.public_api` prints the list of a release.
"""

import ast
import dataclasses
import importlib
import inspect
import pkgutil

import tmmcalc


def own_names(module):
    """Those that it defines or exports on purpose, and not those that it imports for its own use."""
    names = list(getattr(module, "__all__", []))
    for node in ast.parse(inspect.getsource(module) or "").body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                names += [part.id for part in ast.walk(target) if isinstance(part, ast.Name)]
        elif isinstance(node, ast.ImportFrom):
            names += [alias.name for alias in node.names if alias.asname == alias.name]
    return [name for name in dict.fromkeys(names) if not name.startswith("_")]


def field_names(thing):
    if dataclasses.is_dataclass(thing):
        return [field.name for field in dataclasses.fields(thing)]
    return list(getattr(thing, "model_fields", ()))


def signatures():
    """Each one's dotted name, with the names of its parameters; those with a default end in =."""
    for found in pkgutil.walk_packages(tmmcalc.__path__, "tmmcalc."):
        if "._" in found.name:
            continue
        module = importlib.import_module(found.name)
        yield found.name, []
        for name in own_names(module):
            thing = getattr(module, name)
            yield f"{found.name}:{name}", parameters(thing)
            if inspect.isclass(thing) and thing.__module__ == found.name:
                for member in dict.fromkeys([*vars(thing), *field_names(thing)]):
                    if not member.startswith(("_", "model_")):
                        yield f"{found.name}:{name}.{member}", parameters(vars(thing).get(member))


def parameters(thing):
    if not (inspect.isclass(thing) or inspect.isfunction(inspect.unwrap(thing))):
        return []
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
