"""The most that a file may ask of a reader. Each limit is far above what a simulation writes."""

LONGEST_LINE = 1 << 20
"""In bytes. A dump with a thousand columns has a fiftieth of that."""
LONGEST_HEADER = 1 << 24
"""In bytes: what comes before a frame's atoms, and any stretch of blank lines or comments."""
MOST_ATOMS = 2**31 - 1
"""In a frame. It is what one process of LAMMPS can hold."""
MOST_EXPANSION = 500
FREE_EXPANSION = 1 << 26
"""A compressed file may give this many bytes, or MOST_EXPANSION for each of its own."""


def checked_count(count: int, where: str) -> int:
    if count < 0:
        raise ValueError(f"{where}: its number of atoms, {count}, is negative. Correct that line")
    if count > MOST_ATOMS:
        raise ValueError(
            f"{where}: it says {count} atoms, and the limit is {MOST_ATOMS}. Correct that line"
        )
    return count


def require_short_header(size: int, where: object) -> None:
    if size > LONGEST_HEADER:
        raise ValueError(
            f"{where} has more than {LONGEST_HEADER >> 20} MB of header, blank lines or "
            "comments in a row, which is the limit. If it is not damaged, remove them"
        )
