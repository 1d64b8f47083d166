"""Reads a user's arithmetic into a tree. Python's own parser finds the structure; nothing is executed."""

import ast
import math
import re
import warnings
from collections.abc import Callable

from tmmcalc.formula.tree import PI, Call, Constant, Expr, Negation, Power, Product, Quotient, Sum

USER_FUNCTIONS = ("sqrt", "sin", "cos", "tan", "asin", "acos", "atan")
MAX_LENGTH = 500
_NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")
_SYNTAX = "use numbers with a decimal point, parameter names, + - * / ^, brackets, pi and " + ", ".join(USER_FUNCTIONS)


class FormulaError(ValueError):
    """An expression that cannot be read or has no value."""


def parse(text: str, resolve: Callable[[str], Expr]) -> Expr:
    """The tree of `text`, exactly as written. `resolve` turns a name into its quantity or raises FormulaError."""
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"the expression is longer than {MAX_LENGTH} characters; split it into parameters")
    names: list[str] = []

    def alias(match: re.Match[str]) -> str:
        # Aliases let `lambda` be a name, and keep Python from normalising letters.
        names.append(match[0])
        return f"_{len(names) - 1}"

    try:
        if re.search(r"[^\w\s.+\-*/^()]", text):
            raise SyntaxError
        with warnings.catch_warnings(action="ignore"):
            source = ast.parse(_NAME.sub(alias, " ".join(text.split())).replace("^", "**"), mode="eval")
        tree = _Converter(names, resolve).convert(source.body)
    except (SyntaxError, RecursionError, MemoryError):
        raise FormulaError(f'cannot read "{text}"; {_SYNTAX}') from None
    _require_value(tree, text)
    return tree


def _require_value(tree: Expr, text: str) -> None:
    try:
        finite = math.isfinite(tree.result())
    except ZeroDivisionError:
        raise FormulaError(f'"{text}" divides by zero; check the values in it') from None
    except ValueError:
        raise FormulaError(f'"{text}" takes a root, power, asin or acos outside its range; check the values') from None
    except OverflowError:
        finite = False
    if not finite:
        raise FormulaError(f'"{text}" is too large to compute; check the values in it')


class _Converter:
    def __init__(self, names: list[str], resolve: Callable[[str], Expr]) -> None:
        self._names = {f"_{number}": name for number, name in enumerate(names)}
        self._resolve = resolve

    def convert(self, node: ast.expr) -> Expr:
        match node:
            case ast.Constant(value=int() | float() as value):
                return Constant(float(min(value, 1e308)))
            case ast.Name(id=alias) if alias in self._names:
                return PI if self._names[alias] == "pi" else self._resolve(self._names[alias])
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return Negation(self.convert(operand))
            case ast.UnaryOp(op=ast.UAdd(), operand=operand):
                return self.convert(operand)
            case ast.BinOp(left=left, op=operator, right=right):
                return _binary(operator, self.convert(left), self.convert(right))
            case ast.Call(func=ast.Name(id=alias), args=[argument]) if self._names.get(alias) in USER_FUNCTIONS:
                return Call(self._names[alias], self.convert(argument))
        raise SyntaxError


def _binary(operator: ast.operator, left: Expr, right: Expr) -> Expr:
    match operator:
        case ast.Add() | ast.Sub():
            last = right if isinstance(operator, ast.Add) else Negation(right)
            return Sum((*(left.terms if isinstance(left, Sum) else [left]), last))
        case ast.Mult():
            if isinstance(left, Negation):
                return Negation(_binary(operator, left.operand, right))
            return Product((*(left.factors if isinstance(left, Product) else [left]), right))
        case ast.Div():
            return Quotient(left, right)
        case ast.Pow():
            return Power(left, right)
    raise SyntaxError
