import math

import pytest
from hypothesis import given as for_all
from hypothesis import settings, strategies

from tests.support import calculator
from tmmcalc.chapters.comparison import compare
from tmmcalc.formula import (
    FormulaError,
    Quantity,
    cos,
    define,
    degrees,
    format_fixed,
    format_number,
    given,
    parse,
    sqrt,
    total,
)
from tmmcalc.formula.equation import EquationPrinter
from tmmcalc.formula.symbols import parameter_symbol

a, b, c = given("a", 2), given("b", -3), given("c", 0.5)
PRINTER = EquationPrinter({"m/s2": "м/с^{2}"})


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (21.8649, "21,86"),
        (1.1325, "1,133"),
        (-0.5, "−0,5"),
        (0.99996, "1"),
        (12345.6, "12346"),
        (0.00012344, "0,0001234"),
        (4.965e-5, "4,965·10^{−5}"),
        (2.5e8, "2,5·10^{8}"),
        (-0.0, "0"),
    ],
)
def test_numbers(value, text):
    assert format_number(value) == text


def test_a_fixed_number_that_rounds_to_zero_has_no_sign():
    assert format_fixed(-0.004, 2) == "0,00"


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        (a - b, "x = a - b = 2 - (-3) = 5"),
        (b + a, "x = b + a = -3 + 2 = -1"),
        (b**2, "x = b^{2} = (-3)^{2} = 9"),
        (a - (b + c), "x = a - (b + c) = 2 - (-3 + 0{,}5) = 4{,}5"),
        (2 * a * b, r"x = 2a \cdot b = 2 \cdot 2 \cdot (-3) = -12"),
        ((a + b) / c, r"x = \frac{a + b}{c} = \frac{2 + (-3)}{0{,}5} = -2"),
        (a / (b / c), r"x = \frac{a}{b / c} = \frac{2}{(-3) / 0{,}5} = -0{,}3333"),
        (a * cos(degrees(180)) + b * cos(degrees(90)), "x = -a = -2"),
        (given("p", 0.1) + given("q", 0.2) - given("r", 0.3), "x = p + q - r = 0{,}1 + 0{,}2 - 0{,}3 = 0"),
    ],
)
def test_brackets_signs_and_noise(formula, latex):
    assert PRINTER.lines(define("x", formula)) == [latex]


def test_units_are_upright_and_only_on_the_result():
    assert PRINTER.lines(define("x", a * c, "m/s2")) == [r"x = a \cdot c = 2 \cdot 0{,}5 = 1\ \text{м/с}^{2}"]


def test_cancellation_gets_more_digits():
    difference = define("x", Quantity("p", 1000.123411) - Quantity("q", 1000.012311))
    assert PRINTER.lines(difference) == ["x = p - q = 1000{,}1234 - 1000{,}0123 = 0{,}1111"]


@pytest.mark.parametrize("wrap", [lambda x: x, lambda x: x / c, sqrt, lambda x: x * x])
def test_long_lines_break_at_repeated_signs(wrap):
    terms = total(Quantity(f"F_{{{n}}}", 100 * math.e * n) * Quantity(f"h_{{{n}}}", n / 7) for n in range(1, 12))
    lines = PRINTER.lines(define("x", wrap(terms)))
    line = calculator.read_line(calculator.joined(lines))
    assert len(lines) > 3
    assert line.computed is not None
    assert line.holds


numbers = strategies.floats(1e-6, 1e6) | strategies.floats(-1e6, -1e-6)


@settings(derandomize=True, max_examples=300, database=None, deadline=None)
@for_all(numbers, numbers, numbers, strategies.floats(-360, 360))
def test_printed_operands_give_the_printed_result(p, q, r, angle):
    p, q, r, angle = Quantity("p", p), Quantity("q", q), Quantity("r", r), Quantity("φ", angle, "deg")
    line = calculator.read_line(
        calculator.joined(PRINTER.lines(define("x", (p * cos(angle) - q) / r + sqrt(p**2 + q**2))))
    )
    assert line.holds, line


def test_the_calculator_catches_a_wrong_line():
    assert not calculator.read_line(r"x = a \cdot b = 2{,}001 \cdot 3 = 6").holds


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2^3^2", 512),
        ("-2^2", -4),
        ("2*-3", -6),
        ("1/4/2", 0.125),
        ("1-(2-3)", 2),
        ("asin(sin(30))", 30),
        ("2e-3*lambda", 0.004),
        ("cos(60)*pi", math.pi / 2),
    ],
)
def test_users_expressions_are_read_and_printed_faithfully(text, value):
    result = define("x", parse(text, {"lambda": a}.__getitem__))
    assert result.value == pytest.approx(value)
    assert calculator.read_line(PRINTER.lines(result)[0]).holds


@pytest.mark.parametrize(
    "text",
    [
        "",
        "1 +",
        "0, 5",
        "open('x')",
        "a.b",
        "1/0",
        "sqrt(-1)",
        "tan(90)",
        "9^9^9",
        "1 if a else 2",
        "(" * 240 + "1" + ")" * 240,
        "1j",
    ],
)
def test_anything_else_is_refused(text):
    with pytest.raises(FormulaError):
        parse(text, lambda name: a)


@pytest.mark.parametrize(("name", "symbol"), [("l_O2A", "l_{O_{2}A}"), ("m1", "m_{1}"), ("phi_p", "φ_{p}"), ("K", "K")])
def test_parameter_symbols(name, symbol):
    assert parameter_symbol(name) == symbol


def test_a_percentage_is_what_its_printed_operands_round_to():
    """0,5352 and 0,5351 would give 0,02."""
    difference = compare(Quantity("a", 0.5352), Quantity("b", 0.53513)).difference
    (line,) = EquationPrinter({"%": "%"}).lines(difference)
    assert "0{,}53513" in line
    assert line.endswith(r"0{,}01\ \text{\%}")
