"""Compares nested results, and the files of two folders."""

import pytest


def assert_close(actual, expected, relative, path=""):
    """`actual` may have more keys than `expected`, unless that has none and so would check nothing."""
    if isinstance(expected, dict):
        assert expected or actual == {}, path
        assert expected.keys() <= actual.keys(), path
        for key, value in expected.items():
            assert_close(actual[key], value, relative, f"{path}.{key}")
    elif isinstance(expected, list):
        assert len(actual) == len(expected), path
        for index, pair in enumerate(zip(actual, expected, strict=True)):
            assert_close(*pair, relative, f"{path}[{index}]")
    elif isinstance(expected, str | bool | None):
        assert actual == expected, path
    else:
        assert actual == pytest.approx(expected, rel=relative, abs=1e-5), path


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
