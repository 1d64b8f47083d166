"""Reads a user's arithmetic into a tree. Python's own parser finds the structure; nothing is executed."""

import ast
import math
import re
import warnings
from collections.abc import Callable

from tmmcalc.common import limits
from tmmcalc.common.lookalikes import PRIMES, with_plain_signs
from tmmcalc.common.messages import Message
from tmmcalc.formula.tree import PI, Call, Constant, Expr, Negation, Power, Product, Quantity, Quotient, Sum

USER_FUNCTIONS = ("sqrt", "sin", "cos", "tan", "asin", "acos", "atan")
MAX_LENGTH = limits.EXPRESSION_LENGTH
_OTHER_SPELLINGS = {"tg": "tan", "arcsin": "asin", "arccos": "acos", "arctan": "atan", "arctg": "atan"}
_POWERS = str.maketrans({"²": "^2", "³": "^3", "°": "", ":": "/"})
NAME = re.compile(rf"(?<![\w.])[^\W\d][\w{PRIMES}]*")


class FormulaError(ValueError):
    """An expression that cannot be read or has no value."""


def parse(text: str, resolve: Callable[[str], Expr]) -> Expr:
    """The tree of `text`, exactly as written. `resolve` turns a name into its quantity or raises FormulaError."""
    tree = _unevaluated(text, resolve)
    _require_value(tree, text)
    return tree


def parse_names(text: str) -> Expr | None:
    """The tree with each name as the symbol of a quantity that has no value yet; None if the text cannot be read."""

    def named(name: str) -> Expr:
        if name.lower() in ("pi", "π"):
            raise FormulaError
        return Quantity(name, 1.0)

    try:
        return _unevaluated(text, named)
    except FormulaError:
        return None


def _unevaluated(text: str, resolve: Callable[[str], Expr]) -> Expr:
    if len(text) > MAX_LENGTH:
        raise FormulaError(
            Message("the expression is longer than {limit} characters; split it into parameters", limit=MAX_LENGTH)
        )
    names: list[str] = []

    def alias(match: re.Match[str]) -> str:
        # Aliases let `lambda` be a name, and keep Python from normalising letters.
        names.append(match[0])
        return f"_{len(names) - 1}"

    try:
        plain = " ".join(with_plain_signs(text).translate(_POWERS).removeprefix("=").split())
        aliased = NAME.sub(alias, plain)
        if re.search(r"[^\w\s.+\-*/^()]", aliased):
            raise SyntaxError
        with warnings.catch_warnings(action="ignore"):
            source = ast.parse(aliased.replace("^", "**"), mode="eval")
        return _Converter(names, resolve).convert(source.body)
    except (SyntaxError, RecursionError, MemoryError):
        message = Message(
            'cannot read "{text}"; use numbers, parameter names, + - * / ^, brackets, pi and {functions}',
            text=text,
            functions=", ".join(USER_FUNCTIONS),
        )
        raise FormulaError(message) from None


def _require_value(tree: Expr, text: str) -> None:
    try:
        finite = math.isfinite(tree.result())
    except ZeroDivisionError:
        raise FormulaError(Message('"{text}" divides by zero; check the values in it', text=text)) from None
    except ValueError:
        raise FormulaError(
            Message('"{text}" takes a root, power, asin or acos outside its range; check the values', text=text)
        ) from None
    except OverflowError:
        finite = False
    if not finite:
        raise FormulaError(Message('"{text}" is too large to compute; check the values in it', text=text))


def _require_modest(exponent: Expr) -> None:
    try:
        size = abs(exponent.result())
    except (ArithmeticError, ValueError):
        return  # the whole expression has no value, and that is reported
    if size > limits.POWER:
        raise FormulaError(
            Message("a power is too large, over the limit of {limit}; check the values in it", limit=limits.POWER)
        )


class _Converter:
    def __init__(self, names: list[str], resolve: Callable[[str], Expr]) -> None:
        self._names = {f"_{number}": name for number, name in enumerate(names)}
        self._resolve = resolve

    def convert(self, node: ast.expr, depth: int = 0) -> Expr:
        if depth > limits.EXPRESSION_DEPTH:
            message = Message(
                "the expression is nested more than {limit} deep; split it into parameters",
                limit=limits.EXPRESSION_DEPTH,
            )
            raise FormulaError(message)
        match node:
            case ast.Constant(value=int() | float() as value):
                return Constant(float(min(value, 1e308)))
            case ast.Name(id=alias) if alias in self._names:
                return self._named(self._names[alias])
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return Negation(self.convert(operand, depth + 1))
            case ast.UnaryOp(op=ast.UAdd(), operand=operand):
                return self.convert(operand, depth + 1)
            case ast.BinOp(left=left, op=operator, right=right):
                is_chain = isinstance(operator, ast.Add | ast.Sub | ast.Mult)
                return _binary(operator, self.convert(left, depth + (not is_chain)), self.convert(right, depth + 1))
            case ast.Call(func=ast.Name(id=alias), args=[argument]):
                name = self._names.get(alias, "").lower()
                if (name := _OTHER_SPELLINGS.get(name, name)) in USER_FUNCTIONS:
                    return Call(name, self.convert(argument, depth + 1))
        raise SyntaxError

    def _named(self, name: str) -> Expr:
        """Only `pi` is reserved: Pi, PI and π mean it unless they are parameters."""
        try:
            return PI if name == "pi" else self._resolve(name)
        except FormulaError:
            if name.lower() in ("pi", "π"):
                return PI
            raise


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
            _require_modest(right)
            return Power(left, right)
    raise SyntaxError
