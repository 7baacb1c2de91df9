"""Exact numbers to and from text. No float is ever computed with.

>>> parse("0.1") + parse("1/5"), show(parse("2.5e3"))
(Fraction(3, 10), '2500')
"""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real

from mmsasp.core import limits
from mmsasp.core.errors import InputError, quote

Exact = int | Fraction

_DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?")


def parse(value: object, digits: int = limits.DIGITS) -> Exact:
    """The rational that `value` denotes. A float means its shortest decimal form."""
    if type(value) is int:
        return value
    if isinstance(value, str):
        return _parse_text(value, digits)
    if not isinstance(value, bool):
        if isinstance(value, Integral):
            return int(value)
        if isinstance(value, Rational):
            return Fraction(int(value.numerator), int(value.denominator))
        if isinstance(value, Real | Decimal):
            return _parse_text(str(value), digits)
    raise InputError(f"{quote(value)} is not a number")


def show(value: Exact) -> str:
    """`value` as '7' or '7/3'. Going through Decimal avoids Python's limit on the digits of an int."""
    top = str(Decimal(value.numerator))
    return top if value.denominator == 1 else f"{top}/{Decimal(value.denominator)}"


def ceil_div(top: int, bottom: int) -> int:
    """The least integer that is at least top / bottom."""
    return -(-top // bottom)


def _parse_text(original: str, digits: int) -> Exact:
    if len(original) < 19 and original.isascii() and original.isdigit():
        return int(original)
    top, slash, bottom = original.replace("\N{MINUS SIGN}", "-").partition("/")
    value = _parse_decimal(top.strip(), original, digits)
    if slash:
        divisor = _parse_decimal(bottom.strip(), original, digits)
        if not divisor:
            raise InputError(f"{quote(original)} divides by zero")
        value /= divisor
    return value.numerator if value.denominator == 1 else value


def _parse_decimal(text: str, original: str, digits: int) -> Fraction:
    limits.at_most(len(text), digits, "digits in a number")
    match = _DECIMAL.fullmatch(text)
    if not match:
        if "," in text:
            hint = "; write it without commas, with a point for decimals"
        elif text.lower().lstrip("+-") in ("nan", "inf", "infinity"):
            hint = "; values must be finite"
        else:
            hint = "" if text else "; write 0 for a good of no value"
        raise InputError(f"{quote(original)} is not a number{hint}")
    if match[1] and abs(Decimal(match[1])) > limits.EXPONENT:
        raise InputError(f"the exponent of {quote(original)} is too large; the limit is {limits.EXPONENT:,}")
    return Fraction(Decimal(text))
