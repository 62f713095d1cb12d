"""Words as people type them, and words in both of our languages."""

import difflib
import functools
import unicodedata
from collections.abc import Iterable
from typing import Literal, NamedTuple

Lang = Literal["en", "ja"]
LANGUAGES: tuple[Lang, ...] = ("en", "ja")


class Text(NamedTuple):
    """One phrase in English and Japanese."""

    en: str
    ja: str

    def of(self, lang: Lang) -> str:
        return self.ja if lang == "ja" else self.en

    def format(self, *args: object, **named: object) -> "Text":
        """`str.format` in each language. An argument may itself be a `Text`."""

        def filled(lang: Lang) -> str:
            def say(value: object) -> object:
                return value.of(lang) if isinstance(value, Text) else value

            return self.of(lang).format(*map(say, args), **{key: say(value) for key, value in named.items()})

        return Text(filled("en"), filled("ja"))


# Not NFKC, which would read 10² as 102 and x² as x2.
_PLAIN = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
    | dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000\t\r\n", " ")
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2212\ufe63", "-")
    | dict.fromkeys("\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", "")
)


def plain(text: str) -> str:
    """Full-width characters, odd spaces and minus signs as ASCII, and no space at either end."""
    return (text if text.isascii() and text.isprintable() else text.translate(_PLAIN)).strip()


@functools.lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """The form in which two spellings of a user's name (of a load, a variable) are equal."""
    return " ".join(unicodedata.normalize("NFKC", plain(name)).casefold().split())


def shown(value: object) -> str:
    """A user's value, quoted and cut short, for a message."""
    text = str(value)
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"


def suggest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the near name, or else the list of names."""
    names = {fold(name): name for name in known}
    near = difflib.get_close_matches(fold(word[:100]), names, n=1)
    if near:
        return f"did you mean '{names[near[0]]}'?"
    listed = list(names.values())
    return "choose from " + ", ".join(listed[:12]) + (", ..." if len(listed) > 12 else "")
