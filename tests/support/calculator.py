"""A reader with a calculator: finds the substituted lines in a note's LaTeX and works them out.

It shares no code with the package.
"""

import math
import re
from dataclasses import dataclass

FUNCTIONS = {
    "sin": lambda x: math.sin(math.radians(x)),
    "cos": lambda x: math.cos(math.radians(x)),
    "tg": lambda x: math.tan(math.radians(x)),
    "arcsin": lambda x: math.degrees(math.asin(x)),
    "arccos": lambda x: math.degrees(math.acos(x)),
    "arctg": lambda x: math.degrees(math.atan(x)),
}
TOKEN = re.compile(r"\d+(?:\{,\}\d+)?|\\operatorname\{\w+\}|\\left[(|]|\\right[)|]|\\sqrt\[5\]|\\[a-z]+|\S")
RESULT = re.compile(r"(-?\d+)(?:\{,\}(\d+))?(?:\\cdot 10\^\{(-?\d+)\})?(?:\\text\{°\}|\\ \\text.*)?")


class NotNumeric(Exception):
    pass


class _Reader:
    def __init__(self, latex):
        self.tokens = TOKEN.findall(latex.replace(r"\text{°}", ""))

    def take(self, *wanted):
        return self.tokens.pop(0) if self.tokens and self.tokens[0] in wanted else None

    def until(self, closing):
        value = self.sum()
        if not self.take(closing):
            raise NotNumeric
        return value

    def group(self):
        if not self.take("{"):
            raise NotNumeric
        return self.until("}")

    def sum(self):
        value = -self.product() if self.take("-") else self.product()
        while sign := self.take("+", "-"):
            value += self.product() * (1 if sign == "+" else -1)
        return value

    def product(self):
        value = self.power()
        while sign := self.take(r"\cdot", "/"):
            value = value / self.power() if sign == "/" else value * self.power()
        return value

    def power(self):
        value = self.atom()
        return value ** self.group() if self.take("^") else value

    def atom(self):
        token = self.tokens.pop(0) if self.tokens else ""
        if token[:1].isdigit():
            return float(token.replace("{,}", "."))
        if token.startswith(r"\operatorname"):
            return FUNCTIONS[token[14:-1]](self.atom())
        rules = {
            "π": lambda: math.pi,
            "(": lambda: self.until(")"),
            r"\left(": lambda: self.until(r"\right)"),
            r"\left|": lambda: abs(self.until(r"\right|")),
            "|": lambda: abs(self.until("|")),
            r"\frac": lambda: self.group() / self.group(),
            r"\sqrt": lambda: math.sqrt(self.group()),
            r"\sqrt[5]": lambda: self.group() ** 0.2,
        }
        if token not in rules:
            raise NotNumeric
        return rules[token]()


def evaluate(latex):
    reader = _Reader(latex)
    value = reader.sum()
    if reader.tokens:
        raise NotNumeric
    return value


def joined(lines):
    """One line from several. Each break must repeat its sign."""
    first, *rest = (line.strip() for line in lines)
    for line in rest:
        sign = re.match(r"\{\} ?(\\times|[-+=/]) ", line)
        if sign is None:
            assert first.endswith(","), "a line may end only in a repeated sign or a comma"
            first += line
            continue
        assert first.endswith(f" {sign[1]} {{}}"), (first, line)
        first = f"{first[:-2]} {line[sign.end() :]}"
    return first.replace(r"\times", r"\cdot")


@dataclass
class Line:
    text: str
    symbol: str
    printed: float
    unit_of_last_digit: float
    computed: float | None  # None where nothing is substituted

    @property
    def holds(self):
        return self.computed is None or abs(self.computed - self.printed) <= self.unit_of_last_digit


def read_line(text):
    """None for an equation in symbols alone."""
    sides = [side.strip() for side in text.rstrip(".,").split(" = ")]
    if not (result := RESULT.fullmatch(sides[-1])):
        return None
    decimals, power = result[2] or "", int(result[3] or 0)
    printed = float(f"{result[1]}.{decimals}0e{power}")
    unit = 10.0 ** (power - len(decimals))
    # Dropped trailing zeros still count: all but millimetres, percentages and shifts have four significant digits.
    is_shift = sides[0].startswith("x_") and "text" not in sides[-1]
    if printed and not (is_shift or sides[-1].endswith((r"\text{мм}", r"\text{\%}"))):
        unit = min(unit, max(10.0 ** (math.floor(math.log10(abs(printed))) - 3), 1 if 1e4 <= abs(printed) < 1e7 else 0))
    try:
        computed = evaluate(sides[-2]) if len(sides) > 2 else None
    except NotNumeric:
        is_equation = sides[-1] == "0" and sides[0].startswith(("Σ", r"\overline"))
        is_copy = len(sides) == 3 and not re.search(r" [-+] |\\cdot|\\frac|\\sqrt|\\operatorname", sides[1])
        assert is_equation or is_copy, f"a result without its substitution: {text}"
        computed = None
    return Line(text, sides[0], printed, unit, computed)


def lines_of(tex):
    formulas = re.findall(r"\\tmmformula\{[^}]*\}\{(.*?)\}\n", tex, re.DOTALL)
    assert len(formulas) == tex.count(r"\tmmformula")
    return [line for formula in formulas if (line := read_line(joined(formula.split("\\\\"))))]
