"""Arithmetic on named parameters, with exact derivatives.

A formula is data. It is parsed here into postfix steps and never reaches the Python interpreter.
"""

import math
import re
from collections.abc import Callable, Mapping

from ..errors import ModelError
from ..text.lists import listing

MAX_LENGTH = 2000
MAX_DEPTH = 40
NAME = r"[^\W\d][\w.]*"

_TOKEN = re.compile(rf"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|{NAME}|\*\*|\S")


def _inverse_logit(x: float) -> float:
    return 1 / (1 + math.exp(-x)) if x >= 0 else math.exp(x) / (1 + math.exp(x))


_Unary = Callable[[float], float]
_LOGISTIC = (_inverse_logit, lambda x: _inverse_logit(x) * _inverse_logit(-x))
FUNCTIONS: dict[str, tuple[_Unary, _Unary]] = {
    "exp": (math.exp, math.exp),
    "log": (math.log, lambda x: 1 / x),
    "sqrt": (math.sqrt, lambda x: 0.5 / math.sqrt(x)),
    "invlogit": _LOGISTIC,
    "inv_logit": _LOGISTIC,
    "plogis": _LOGISTIC,
    "expit": _LOGISTIC,
}


class Formula:
    """A parsed formula. `place` names its cell in every message."""

    def __init__(self, text: str, place: str) -> None:
        self.text = text
        self.place = place
        if len(text) > MAX_LENGTH:
            raise self._error(f"is longer than {MAX_LENGTH} characters. Shorten it")
        self._tokens = _TOKEN.findall(text.replace("\N{MINUS SIGN}", "-"))[::-1]
        self._steps: list[tuple[str, str]] = []
        self._sum(0)
        if self._tokens:
            raise self._unexpected(self._tokens[-1])
        self.names = frozenset(text for kind, text in self._steps if kind == "name")

    def _error(self, problem: str) -> ModelError:
        shown = self.text if len(self.text) <= 60 else self.text[:57] + "..."
        return ModelError(f"The formula {shown!r} in {self.place} {problem}.")

    def _unexpected(self, token: str) -> ModelError:
        return self._error(
            f"{f'has an unexpected {token!r}' if token else 'ends too soon'}. A formula holds "
            "numbers, parameters, + - * / ^, brackets, exp, log, sqrt and invlogit"
        )

    def _take(self, *wanted: str) -> str:
        return str(self._tokens.pop()) if self._tokens and self._tokens[-1] in wanted else ""

    def _sum(self, depth: int) -> None:
        self._product(depth)
        while operator := self._take("+", "-"):
            self._product(depth)
            self._steps.append(("operator", operator))

    def _product(self, depth: int) -> None:
        self._power(depth)
        while operator := self._take("*", "/"):
            self._power(depth)
            self._steps.append(("operator", operator))

    def _power(self, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise self._error(f"is nested more than {MAX_DEPTH} deep. Simplify it")
        if sign := self._take("+", "-"):
            self._steps.append(("number", "0"))
            self._power(depth + 1)
            self._steps.append(("operator", sign))
            return
        self._atom(depth)
        if self._take("^", "**"):
            self._power(depth + 1)
            self._steps.append(("operator", "^"))

    def _atom(self, depth: int) -> None:
        token = self._tokens.pop() if self._tokens else ""
        if token == "(":
            self._bracket(depth)
        elif re.match(r"\.?[0-9]", token):
            self._steps.append(("number", token))
        elif not re.fullmatch(NAME, token):
            raise self._unexpected(token)
        elif not self._take("("):
            self._steps.append(("name", token))
        elif token in FUNCTIONS:
            self._bracket(depth)
            self._steps.append(("function", token))
        else:
            raise self._error(f"calls {token!r}. The functions are {listing(FUNCTIONS)}")

    def _bracket(self, depth: int) -> None:
        self._sum(depth + 1)
        if not self._take(")"):
            raise self._unexpected(self._tokens[-1] if self._tokens else "")

    def evaluate(self, parameters: Mapping[str, float], by: str = "") -> tuple[float, float]:
        """The value, and its derivative with respect to the parameter `by`."""
        if unknown := sorted(self.names - parameters.keys()):
            known = f"are {listing(parameters, 20)}" if parameters else "have not been given"
            raise self._error(f"uses {unknown[0]!r}, which is not a parameter. Parameters {known}")
        stack: list[tuple[float, float]] = []
        try:
            for kind, text in self._steps:
                if kind == "number":
                    stack.append((float(text), 0.0))
                elif kind == "name":
                    stack.append((parameters[text], float(text == by)))
                elif kind == "function":
                    (x, dx), (function, slope) = stack.pop(), FUNCTIONS[text]
                    stack.append((function(x), dx and dx * slope(x)))
                else:
                    right = stack.pop()
                    stack.append(_operate(text, *stack.pop(), *right))
            if not all(map(math.isfinite, stack[0])):
                raise OverflowError("result too large")
        except (ArithmeticError, ValueError) as problem:
            what = f"derivative with respect to {by}" if by else "value"
            raise self._error(f"has no finite {what} ({problem}). Check the parameters") from None
        return stack[0]


def _operate(operator: str, x: float, dx: float, y: float, dy: float) -> tuple[float, float]:
    if operator == "+":
        return x + y, dx + dy
    if operator == "-":
        return x - y, dx - dy
    if operator == "*":
        return x * y, dx * y + x * dy
    if operator == "/":
        return x / y, (dx - x / y * dy) / y
    power = math.pow(x, y)
    by_base = dx and y and dx * y * math.pow(x, y - 1)
    by_exponent = dy and power and dy * power * math.log(x)
    return power, by_base + by_exponent
