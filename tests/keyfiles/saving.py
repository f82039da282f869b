"""Ways in which editors, shells and e-mail change a text without changing what it says."""

import re
import textwrap


def _rewrapped(width):
    def rewrap(match):
        digits = match[0].replace("\n", "")
        return "".join(digits[start : start + width] + "\n" for start in range(0, len(digits), width))

    return lambda text: re.sub(r"(?m)(^[\w+/=]+\n)+", rewrap, text).encode()


SPACINGS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "powershell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "indented": lambda text: textwrap.indent(text, "\t  ").encode(),
    "quoted": lambda text: textwrap.indent(text, "> ").encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "no final line feed": lambda text: text.rstrip().encode(),
    "76 columns": _rewrapped(76),
    "one line": _rewrapped(10**7),
}
SURROUNDINGS = {
    "e-mail": lambda text: f"Subject: key\n\nGrüße, here it is:\n\n{text}\n-- \nBob\n".encode("cp1252"),
}
