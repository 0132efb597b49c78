"""A student, as a roster gives one and a key stores one."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Student:
    name: str
    id: str = ""
    email: str = ""
    group: str = ""
    username: str = ""


def name_words(name: str) -> tuple[str, ...]:
    """The words of a name, without regard to order, case or ё."""
    return tuple(sorted(name.casefold().replace("ё", "е").replace(",", " ").split()))
