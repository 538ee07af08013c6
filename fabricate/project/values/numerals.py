"""Numbers as people type them: with a decimal point or comma, in groups of thousands, or as fractions."""

import re
import unicodedata

LONGEST_VALUE = 200  # characters; longer text is no number, and is not searched for one
QUOTES = "\"'“”„‟‘’‚‛«»"

_PLAIN_SIGNS = str.maketrans(
    dict.fromkeys("“”„‟ʺ", '"') | dict.fromkeys("‘’‚‛′´`ʹ", "'") | dict.fromkeys("−–‐‑", "-") | dict.fromkeys("⁄∕", "/")
)
_DECIMAL = r"(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?"
_FRACTION = r"(?:(\d+)[ -]+)?(\d+) ?/ ?(\d+)"
# One sign parts the thousands throughout, and a different one may begin the decimals.
_GROUPED = r"([1-9]\d{0,2}(?P<sign>[,. '_])\d{3}(?:(?P=sign)\d{3})*)(?:(?!(?P=sign))[.,](\d+))?"
_TWO_WAYS = r"(?<![\d.,/])[1-9]\d{0,2}[.,]\d{3}(?![\d.,/]|e[-+\d])"

NUMERAL = rf"(?:{_FRACTION}|{_GROUPED}(?![\d/])|{_DECIMAL})"
TWO_WAYS = re.compile(_TWO_WAYS)  # such as 1.200, whose one sign may part decimals or thousands


def plain(value: object) -> str:
    """A value in lower case, with single spaces, and with a keyboard's signs for a word processor's."""
    letters = []
    for letter in str(value).translate(_PLAIN_SIGNS):
        kind = unicodedata.decomposition(letter)
        if kind.startswith("<fraction>"):
            letters.append(" ")  # or 1½ would become 11/2
        is_raised_or_lowered = kind.startswith(("<super>", "<sub>"))  # 10² is not 102
        letters.append(letter if is_raised_or_lowered else unicodedata.normalize("NFKC", letter))
    text = "".join(letters).translate(_PLAIN_SIGNS).replace("''", '"')
    return " ".join(text.lower().split())


def unquoted(text: str) -> str:
    """Text without the quotes round it, straight or curly, if it has them."""
    text = text.strip()
    if len(text) > 1 and text[0] in QUOTES and text[-1] in QUOTES:
        return text[1:-1]
    return text


def value_of_numeral(numeral: str, thousands: str = "") -> float:
    """The value of plain text such as "2,5", "1 1/2" or "1,200.5". Raises a ValueError if it is none of these.

    One point or comma before three digits begins the decimals, unless it is among the signs in `thousands`.
    """
    fraction = re.fullmatch(_FRACTION, numeral)
    if fraction and float(fraction[3]):
        whole, above, below = (float(part or 0) for part in fraction.groups())
        return whole + above / below

    grouped = re.fullmatch(_GROUPED, numeral)
    if grouped and (grouped["sign"] in thousands or not TWO_WAYS.fullmatch(numeral)):
        digits = grouped[1].replace(grouped["sign"], "")
        return float(f"{digits}.{grouped[3] or 0}")

    if re.fullmatch(_DECIMAL, numeral):
        return float(numeral.replace(",", "."))
    raise ValueError("is not a number; give one such as 2 or 1.5")


def parse_number(value: object, units: tuple[str, ...] = (), thousands: str = ",") -> object:
    """A number from text such as "1,5", "3/2" or "160 gsm", where gsm is in `units`. Any other type is passed on."""
    if not isinstance(value, str):
        return value
    text = plain(value)
    for unit in units:
        text = text.removesuffix(unit).strip()
    try:
        return float(text)
    except ValueError:
        size = value_of_numeral(re.sub(r"^[-+]", "", text), thousands)
    return -size if text.startswith("-") else size


def parse_ratio(value: object) -> object:
    """A number, which may also be written as "16:9"."""
    if not isinstance(value, str) or ":" not in value:
        return parse_number(value, thousands="")
    above, _, below = plain(value).partition(":")
    divisor = value_of_numeral(below.strip())
    if not divisor:
        raise ValueError("is not a ratio; give one such as 1.5 or 16:9")
    return value_of_numeral(above.strip()) / divisor


def parse_share(value: object) -> object:
    """A number, which may also be written as "25%"."""
    share = parse_number(value, ("%",), thousands="")
    return share / 100 if isinstance(share, float) and plain(value).endswith("%") else share


def parse_count(value: object) -> object:
    """A whole number from text such as "1,000" or "1 000". "1.000" is 1, but "1.200" can only be 1200."""
    refusal = ValueError("is not a whole number; give one such as 20")
    if isinstance(value, bool):
        raise refusal
    if not isinstance(value, str):
        return value
    text = plain(value)
    exact = re.fullmatch(r"([-+]?\d+(?:_\d+)*)(?:\.0*)?", text)
    if exact and len(text) <= LONGEST_VALUE:
        return int(exact[1])  # a long seed would lose digits as a float
    try:
        size = value_of_numeral(re.sub(r"^[-+]", "", text), thousands=",.")
    except ValueError:
        raise refusal from None
    if not size.is_integer():
        raise refusal
    return -int(size) if text.startswith("-") else int(size)
