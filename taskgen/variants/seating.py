"""Who has which variant, so that a student who joins late moves nobody else."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence

from taskgen.student import Student, name_words

Seats = list[Student | None]
"""The student of variant 1, 2, 3…"""

_IDENTITIES: tuple[Callable[[Student], Hashable], ...] = (
    lambda student: student.id,
    lambda student: student.email.casefold(),
    lambda student: student.username.casefold(),
    lambda student: (name_words(student.name), student.group),
    lambda student: name_words(student.name),
)


def reseat(before: Sequence[Student | None], roster: Sequence[Student]) -> tuple[Seats, list[Student]]:
    """Known students keep their variants, and new ones take the free ones and then further ones.

    Also returns those who are no longer on the roster. They keep their seats, as they may have a sheet.
    """
    seats = list(before)
    unmatched = {seat: student for seat, student in enumerate(before) if student}
    new = dict(enumerate(roster))
    for identity in _IDENTITIES:
        found: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for side, students in enumerate((unmatched, new)):
            for index, student in students.items():
                found[identity(student)][side].append(index)
        for value, (old, now) in found.items():
            if value and len(old) == len(now) == 1 and not _namesakes(unmatched[old[0]], new[now[0]]):
                del unmatched[old[0]]
                seats[old[0]] = new.pop(now[0])
    free = iter([seat for seat, student in enumerate(seats) if student is None])
    for student in new.values():
        if (seat := next(free, None)) is None:
            seats.append(student)
        else:
            seats[seat] = student
    return seats, list(unmatched.values())


def _namesakes(old: Student, new: Student) -> bool:
    """Whether something shows two entries to be different people. A list that was merely renumbered can
    give one ID to another name, and namesakes differ in every other detail that both have."""
    details = [(a.casefold(), b.casefold()) for a, b in ((old.id, new.id), (old.email, new.email)) if a and b]
    if not set(name_words(old.name)) & set(name_words(new.name)):
        return not (old.email and old.email.casefold() == new.email.casefold())
    return bool(details) and all(a != b for a, b in details)
