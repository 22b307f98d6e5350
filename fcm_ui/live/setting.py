"""A setting: a named value that a link carries, with the rule that its values must meet."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")

# A setting enters itself here when it is made.
EVERY: dict[str, "Setting[Any]"] = {}
IN_LINKS: dict[str, "Setting[Any]"] = {}


@dataclass(frozen=True)
class Rule(Generic[Value]):
    """`parse` turns a link's text into a value. It raises ValueError unless `words` describe it."""

    parse: Callable[[str], Value]
    words: str


@dataclass(frozen=True, eq=False)
class Setting(Generic[Value]):
    """A link leaves out a setting that is at its default, so a released default must stay."""

    name: str
    default: Value
    rule: Rule[Value]
    in_link: bool = True

    def __post_init__(self) -> None:
        if self.name in EVERY:
            raise ValueError(f"There is a setting named “{self.name}” already.")
        EVERY[self.name] = self
        if self.in_link:
            IN_LINKS[self.name] = self

    def checked(self, value: Any) -> Value:
        """Hold a value from the browser to the same rule as a link's, or raise ValueError."""
        try:
            return self.rule.parse(as_text(tuple(value) if isinstance(value, list) else value))
        except ValueError:
            raise ValueError(f"That was not taken: it must be {self.rule.words}.") from None


def as_text(value: Any) -> str:
    """Spell a value as a link does."""
    if isinstance(value, tuple):
        return ",".join(map(as_text, value))
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def as_query(values: Mapping[str, Any]) -> dict[str, str]:
    """Return the query of a link to these values: those that differ from their defaults."""
    return {
        name: as_text(values[name])
        for name, setting in IN_LINKS.items()
        if values.get(name, setting.default) != setting.default
    }


def rule(
    convert: Callable[[str], Value], allowed: Callable[[Value], bool], words: str
) -> Rule[Value]:
    """Make a rule that converts a text, and then refuses a value that is not allowed."""

    def parse(text: str) -> Value:
        if not allowed(value := convert(text)):
            raise ValueError(text)
        return value

    return Rule(parse, words)


def whole(low: int, high: int) -> Rule[int]:
    return rule(int, lambda value: low <= value <= high, f"a whole number from {low:,} to {high:,}")


def one_of(*names: str) -> Rule[str]:
    return rule(str, lambda value: value in names, f"one of {', '.join(n for n in names if n)}")


def several(each: Rule[Value], most: int, fewest: int = 0) -> Rule[tuple[Value, ...]]:
    """Make the rule for a set of values, which become a sorted tuple."""
    return rule(
        lambda text: tuple(sorted({each.parse(part) for part in text.split(",") if part})),  # type: ignore[type-var]
        lambda values: fewest <= len(values) <= most,
        f"up to {most} values with commas between them, each {each.words}",
    )


def record(*rules: Rule[Any]) -> Rule[tuple[Any, ...]]:
    """Make the rule for one value of each of these rules, in order, or for none at all."""

    def parse(text: str) -> tuple[Any, ...]:
        if not text:
            return ()
        return tuple(one.parse(part) for one, part in zip(rules, text.split(","), strict=True))

    return Rule(parse, f"{len(rules)} valid settings with commas between them")


def span(each: Rule[Value]) -> Rule[tuple[Any, ...]]:
    """Make the rule for the two ends of a range."""
    words = f"two values, the smaller first, each {each.words}"
    return rule(record(each, each).parse, lambda ends: bool(ends) and ends[0] <= ends[1], words)
