"""Finding one person in free text."""

import re
from collections.abc import Collection, Iterable


class Mentions:
    """Their names as whole words, but not within the longer name of one of the `others`."""

    def __init__(self, names: Collection[str], others: Iterable[str]) -> None:
        self.names = {name for name in names if name}
        longer = {other for other in others if any(name in other for name in self.names)}
        either = "|".join(map(re.escape, sorted(self.names | longer, key=len, reverse=True)))
        self._pattern = re.compile(rf"(?<!\w)(?:{either})(?!\w)")

    def are_in(self, *texts: str) -> bool:
        return any(found in self.names for text in texts for found in self._pattern.findall(text))

    def replaced(self, value: object, instead: str) -> object:
        if isinstance(value, list):
            return [self.replaced(each, instead) for each in value]
        if isinstance(value, str):
            return self._pattern.sub(lambda m: instead if m[0] in self.names else m[0], value)
        return value
