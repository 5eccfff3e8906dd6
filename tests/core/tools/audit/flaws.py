"""Components with a flaw each, for the audit to find."""

import numpy as np

import mingle

# It goes on from run to run, so a run's seed does not fix what it draws.
OWN_GENERATOR = np.random.default_rng(1)


class Pull(mingle.Mutation):
    """Moves every position a little towards a place."""

    strength = mingle.real(0.02, (0, 1), "the share of the way")
    to = mingle.choice(["centre", "origin", "corner"], "the place")

    def mutate(self, population: mingle.Population) -> None:
        lower, upper = self.space.lower, self.space.upper
        place = {"centre": (lower + upper) / 2, "origin": 0 * lower, "corner": lower}[self.to]
        population.position += self.strength * (place - population.position)


class Walk(mingle.Movement):
    """A normal step from each memory, which shrinks over the run and may have a flaw."""

    flaw = mingle.choice(
        ["none", "absolute", "first", "neighbours", "axes", "differences", "unseeded"],
        "what is wrong with it",
    )
    size = mingle.real(0.2, (0, 1), "the first step, as a share of the box")
    shrinkage = mingle.real(1e-3, (0, 1), "the last step, as a share of the first")

    def move(self, population: mingle.Population) -> None:
        memory, scores = population.memory, population.memory_batch.objective
        rng = OWN_GENERATOR if self.flaw == "unseeded" else self.rng
        size = self.size * self.shrinkage**population.progress
        step = size * (self.space.upper - self.space.lower) * rng.normal(size=memory.shape)
        if self.flaw == "absolute":
            step += 0.01 * rng.normal(size=memory.shape)
        if self.flaw == "first":
            step[:, :2] *= 1.2
        if self.flaw == "neighbours":  # a ring of variables, so that each moves equally often
            count = memory.shape[1]
            step *= (np.arange(count) - rng.integers(count, size=(len(memory), 1))) % count < 3
        if self.flaw == "axes":
            step *= rng.random(memory.shape) < 0.3
        if self.flaw == "differences":
            step *= (scores / scores.max())[:, np.newaxis] ** 0.1
        population.position = memory + step


class Newton(mingle.Optimiser):
    """Fits a parabola along each variable, and so solves a sphere at once."""

    tries_centre = mingle.boolean(False, "whether it first looks at the centre of the box")

    def run(self, problem: mingle.CountedProblem) -> None:
        if self.tries_centre:
            problem((problem.lower + problem.upper) / 2)
        width = (problem.upper - problem.lower) / 100
        x = self.rng.uniform(problem.lower + width, problem.upper - width)
        here, above, below = problem(x), problem(x + np.diag(width)), problem(x - np.diag(width))
        problem(x - width * (above - below) / (2 * (above - 2 * here + below)))
