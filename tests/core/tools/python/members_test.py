"""Recipes with members, and schedulers written in Python."""

import json

import pytest
from helpers import run

import mingle

PAIR = [{"recipe": "de", "population": 10, "share": 3}, {"recipe": "pso", "share": 1}]


def solve(scheduler, members=PAIR, **options):
    recipe = {"schedule": {"use": scheduler}, "member": members}
    return mingle.solve("sphere", recipe, max_evaluations=2000, **options)


def test_the_answer_has_the_members_of_the_json():
    printed = json.loads(run("mingle solve pressure-vessel --max-evaluations 500 --json").stdout)
    members = mingle.solve("pressure-vessel", max_evaluations=500).members
    assert members == printed["members"] and len(members[0]["members"]) > 1
    assert mingle.solve("sphere", "de", max_evaluations=100).members == []


def test_a_python_scheduler_repeats_a_bundled_one():
    class OneByOne(mingle.Scheduler):
        def schedule(self, members):
            waiting = [member for member in members.ready() if member.turns == 0]
            if waiting:
                share = waiting[0].share / sum(member.share for member in waiting)
                members.give(waiting[0], share=share, until=1)

    ours, bundled = solve(OneByOne), solve("in-turn")
    assert ours.fun == bundled.fun and ours.members == bundled.members
    assert [member["evaluations"] for member in ours.members] == [1500, 500]


def test_a_scheduler_sees_what_its_turns_did():
    seen = []

    class Once(mingle.Scheduler):
        def schedule(self, members):
            seen.append(list(members))
            if len(seen) == 1:
                members.give(0, share=0.5, iterations=4)

    answer = solve(Once)
    first, second = seen[-1]
    assert (first.id, first.turns, first.iterations, first.evaluations) == ("de", 1, 4, 50)
    assert (first.progress, first.violation, first.objective) == (0.05, 0, answer.fun)
    assert (second.index, second.ready, second.share, second.violation) == (
        1,
        True,
        1,
        float("inf"),
    )


@pytest.mark.parametrize(
    ("turn", "error", "cause"),
    [
        ({"member": 2}, IndexError, "out of range"),
        ({"member": 0, "iterations": -1}, ValueError, "-1 iterations"),
        ({"member": 0, "episodes": 1.5}, TypeError, "integer"),
        ({"member": 0, "share": 2}, RuntimeError, "add up to 2"),
    ],
)
def test_a_bad_turn_ends_the_run_with_its_cause(turn, error, cause):
    class Bad(mingle.Scheduler):
        def schedule(self, members):
            members.give(**turn)

    with pytest.raises(error, match=cause):
        solve(Bad)


def test_members_hold_classes_and_run_side_by_side_on_any_threads():
    class Jitter(mingle.Mutation):
        def mutate(self, population):
            population.position += self.rng.normal(0, 0.01, population.position.shape)

    class Shrink(mingle.Mutation):
        def mutate(self, population):
            population.position *= 0.5

    inner = {"recipe": "pso", "plugins": [Shrink], "step": [{"use": "shrink"}]}
    members = [{"recipe": "de", "step": [{"use": Jitter}]}, {"id": "team", "member": [inner]}]
    one, two = (solve("side-by-side", members, threads=threads) for threads in (1, 2))
    assert one.fun == two.fun and one.members == two.members
    assert one.fun < solve("side-by-side").fun / 100


def test_in_turn_keeps_a_share_for_a_member_whose_condition_holds_only_later():
    for condition, spent in ("feasible", [1500, 500]), ("progress > 2", [2000, 0]):
        answer = solve("in-turn", [PAIR[0], {**PAIR[1], "when": condition}])
        assert [member["evaluations"] for member in answer.members] == spent


def test_a_rule_above_the_members_sees_the_best_point_during_a_turn():
    rule = {"stop": [{"when": "best_known_objective < 100"}]}
    alone = mingle.solve("sphere", {"extends": "de", **rule}, max_evaluations=40_000)
    team = {"member": [{"recipe": "de"}, {"recipe": "pso"}], **rule}
    assert mingle.solve("sphere", team, max_evaluations=40_000).nfev == alone.nfev < 5000


def test_a_recipe_whose_members_all_wait_says_so():
    with pytest.warns(RuntimeWarning, match="no member of the recipe can begin"):
        solve("in-turn", [{"recipe": "de", "when": "feasible"}])


@pytest.mark.parametrize(
    ("key", "advice"),
    [
        ("member.structured.population", "setting member.structured.member.jumps.population"),
        ("member.structured.step.de.scale", "write member.structured.member.jumps.step.de.scale"),
        ("member.structured.shar", 'did you mean "share"'),
    ],
)
def test_advice_on_a_nested_key_can_be_followed(key, advice):
    with pytest.raises(mingle.InputError, match=advice):
        mingle.solve("sphere", settings={key: 8})
