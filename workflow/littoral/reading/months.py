"""Recognises the names of months, in full or shortened."""

import re
import unicodedata

# English, Dutch, German, French and Spanish, and two further spellings that papers print.
_NAMES = (
    "january januari januar janvier enero",
    "february februari februar fevrier febrero",
    "march maart marz mars marzo mrt mrz",
    "april avril abril aprile",
    "may mei mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august augustus aout agosto augusti",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember decembre diciembre",
)
MONTH_BY_NAME = {
    name[:length]: month
    for month, names in enumerate(_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # This could be juin or juillet.
}
"""The number of the month for each name in lower case, and for its first three or more letters."""

_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_MONTHS = MONTH_BY_NAME | {numeral: month for month, numeral in enumerate(_ROMAN, 1)}


def parse_month(text: str) -> int:
    """Return 4 for "4", "Apr.", "avril" or the "IV" of a field notebook, or raise ValueError."""
    return _MONTHS.get(unaccented(text).rstrip(".")) or int(text)


def unaccented(text: str) -> str:
    """Return the text in lower case and without accents."""
    if text.isascii():
        return text.lower()
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).lower()
