"""Branch and bound for the fewest changes and then the least steel, over many components at once.

A candidate grows by changing one more size, later in the declared order than those it has changed. What fails in it
tells which later sizes must still change, and so the least that it can end up costing. A branch is pruned if no later
size can move something that fails, or if that least cost is above the cost of a candidate that has passed.
"""

from typing import NamedTuple

import numpy as np

from plantcheck.advice.candidates import Bench, Failures, ranges
from plantcheck.calc import Sizing
from plantcheck.calc.engine import Flags, Floats, Indices

# A round should have enough candidates to hide the fixed cost of an evaluation.
_ROUND = 6000
_FIRST_QUOTA, _LAST_QUOTA = 16, 2048
_ROUNDING = 1e-3


class _Branches(NamedTuple):
    """Candidates with the `size` to change next, and the least `changes` and added `steel` of all other sizes."""

    who: Indices
    choice: Indices
    size: Indices
    changes: Floats
    steel: Floats

    def at(self, places: Indices | Flags) -> "_Branches":
        return _Branches._make(values[places] for values in self)


def _joined(parts: list[_Branches]) -> _Branches:
    return _Branches._make(np.concatenate(values) for values in zip(*parts, strict=True))


class Search:
    """After `run`, `best` holds each component's rows of the options, which are all its own if nothing helps."""

    def __init__(self, bench: Bench, sizing: Sizing) -> None:
        self._bench, self._options = bench, bench.options
        people, self._sizes = bench.options.count.shape
        self.best = np.repeat(np.arange(people)[:, None], self._sizes, axis=1)
        self._changes, self._steel, self._own_steel = np.full(people, np.inf), np.full(people, np.inf), np.zeros(people)
        options = bench.options
        self._lightest = np.where(options.count > 0, options.steel.take(options.first, mode="clip"), np.inf)
        # A size that nothing ties to a later one changes only if it must, and then to the lightest that will do.
        self._free = np.array(
            [
                not size.follows and not any(s >> n & 1 and s >> n + 1 for s in bench.scopes)
                for n, size in enumerate(sizing.sizes)
            ]
        )

    def run(self) -> None:
        who = self._bench.components
        choice = self.best[who]
        failures, self._own_steel[who] = self._bench.try_out(who, choice)
        waiting, quota = self._branches(who, choice, failures, np.full(len(who), -1)), _FIRST_QUOTA
        while len(waiting.who):
            due, waiting = self._split(waiting, quota)
            waiting = _joined([waiting, self._grow(due)])
            lightest = self._lightest[waiting.who, waiting.size]
            waiting = waiting.at(self._may_win(waiting.who, waiting.changes + 1, waiting.steel + lightest))
            quota = min(2 * quota, _LAST_QUOTA)

    def _split(self, waiting: _Branches, quota: int) -> tuple[_Branches, _Branches]:
        """Each component's most promising branches, and the rest. Later sizes go first, to find a bound early."""
        waiting = waiting.at(np.lexsort((waiting.steel, -waiting.size, waiting.changes, waiting.who)))
        count = self._options.count[waiting.who, waiting.size]
        before = np.cumsum(count) - count
        _, starts, owner = np.unique(waiting.who, return_index=True, return_inverse=True)
        due = before - before[starts][owner] < max(quota, _ROUND // len(starts))
        return waiting.at(due), waiting.at(~due)

    def _grow(self, due: _Branches) -> _Branches:
        """Evaluate these branches with each option that may win, and give the branches that grow from them."""
        options = self._options
        option, parent = ranges(options.first[due.who, due.size], options.count[due.who, due.size])
        changes, steel = due.changes[parent] + options.changes[option], due.steel[parent] + options.steel[option]
        hopeful = self._may_win(due.who[parent], changes, steel)
        option, parent = option[hopeful], parent[hopeful]
        who, choice, size, *_ = grown = due.at(parent)
        if not len(who):
            return grown
        choice[np.arange(len(who)), size] = option
        failures, steel = self._bench.try_out(who, choice)
        passes = failures == 0
        self._keep_best(who[passes], choice[passes], (steel - self._own_steel[who])[passes])
        alive = np.flatnonzero(failures & ~self._moved_by(-1 << size + 1) == 0)
        smallest = np.diff(parent[alive], prepend=-1) > 0
        alive = alive[(smallest | ~self._free[size[alive]]) & ~passes[alive]]
        return self._branches(who[alive], choice[alive], failures[alive], size[alive])

    def _branches(self, who: Indices, choice: Indices, failures: Failures, last: Indices) -> _Branches:
        """A branch for each size after `last` that, with some still later ones, can move all that fails."""
        changes, steel = self._options.changes[choice].sum(axis=1), self._options.steel[choice].sum(axis=1)
        found = []
        for size in range(self._sizes):
            useful = ~self._free[size] | (failures & self._moved_by(np.array(1 << size)) != 0)
            among = np.flatnonzero(useful & (last < size) & (self._options.count[who, size] > 0))
            more, added = np.full(len(among), np.inf), np.full(len(among), np.inf)
            lightest = self._lightest[who[among]]
            for later in range(0, 1 << self._sizes, 2 << size):
                least = lightest[:, [n for n in range(self._sizes) if later >> n & 1]].sum(axis=1)
                enough = (failures[among] & ~self._moved_by(np.array(later | 1 << size)) == 0) & (least < np.inf)
                better = enough & ((later.bit_count() < more) | (later.bit_count() == more) & (least < added))
                more[better], added[better] = later.bit_count(), least[better]
            at = np.full(len(among), size)
            branches = _Branches(who[among], choice[among], at, changes[among] + more, steel[among] + added)
            found.append(branches.at(more < np.inf))
        return _joined(found)

    def _moved_by(self, sizes: Indices) -> Failures:
        """The failures that each of these bit sets of sizes can move."""
        moved = np.zeros(np.shape(sizes), np.uint64)
        for scope in self._bench.scopes:
            moved[sizes & scope != 0] |= np.uint64(1 << scope)
        return moved

    def _may_win(self, who: Indices, changes: Floats, steel: Floats) -> Flags:
        """A tie may win too, so that the answer does not depend on the order of the search."""
        as_few = changes == self._changes[who]
        may: Flags = (changes < self._changes[who]) | as_few & (steel <= self._steel[who] + _ROUNDING)
        return may

    def _keep_best(self, who: Indices, choice: Indices, steel: Floats) -> None:
        held = np.unique(who)
        changes = np.r_[self._options.changes[choice].sum(axis=1), self._changes[held]]
        who, choice, steel = np.r_[who, held], np.r_[choice, self.best[held]], np.r_[steel, self._steel[held]]
        order = np.lexsort((*choice.T, np.round(steel / _ROUNDING), changes, who))
        first = order[np.diff(who[order], prepend=-1) > 0]
        self.best[held], self._changes[held], self._steel[held] = choice[first], changes[first], steel[first]
