"""Finds code and formulas in Markdown, so that they stay as they are when it is rewritten.

The patterns are meant to be joined with `|`, and compiled with FLAGS.
"""

import re

FLAGS = re.DOTALL | re.MULTILINE
# Any one character, unless a blank line starts there.
IN_PARAGRAPH = r"(?:(?!\n[ \t]*\n).)"

_FENCED_CODE = r"^```.*?^```"
_INLINE_CODE = rf"(?P<ticks>`+){IN_PARAGRAPH}+?(?P=ticks)"
_ESCAPED_SIGN = r"\\."
VERBATIM = rf"(?P<verbatim>{_FENCED_CODE}|{_INLINE_CODE}|{_ESCAPED_SIGN})"

_DISPLAYED_FORMULA = r"\$\$.+?\$\$"
# As in pandoc, a formula neither starts nor ends with a space, and no digit follows it.
# So "$5 or $6" is text.
_INLINE_FORMULA = rf"\$(?!\s)(?:\\.|(?![$\\]){IN_PARAGRAPH})+?(?<!\s)\$(?!\d)"
MATH = rf"(?P<math>{_DISPLAYED_FORMULA}|{_INLINE_FORMULA})"

# `@smith1990`, but not the end of `me@example.org`.
CITATION = r"(?<![\w./])@(?P<key>\w(?:[\w:./-]*\w)?)"


def lower_headings(markdown: str) -> str:
    """Move each heading a level down, for a page on which the title has the first level."""

    def lower(match: re.Match[str]) -> str:
        return match[0] if match["verbatim"] else f"#{match[0]}"

    return re.sub(f"{VERBATIM}|^#{{1,5}} ", lower, markdown, flags=FLAGS)


def for_github(markdown: str) -> str:
    """Mark formulas as code, since GitHub would otherwise read Markdown inside them."""

    def protect(match: re.Match[str]) -> str:
        if match["verbatim"]:
            return match[0]
        formula = match[0].strip("$").strip()
        return f"\n```math\n{formula}\n```\n" if match[0].startswith("$$") else f"$`{formula}`$"

    return re.sub(f"{VERBATIM}|{MATH}", protect, markdown, flags=FLAGS)
