"""A row in the table is all that a rest rule needs, besides its field."""

import pytest

import solver
from rosters.display.planning.reasons import Explanation
from rosters.domain.calendars.lines import lines_of
from rosters.domain.evaluation import rest_rules
from rosters.domain.evaluation.breach_text import describe
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.rest_rules import REST_RULES, RestRule, with_limit
from rosters.domain.evaluation.review import review_of
from rosters.domain.solving.problems import plan_problem, repair_problem
from rosters.models import RuleSet

LONGEST_BREAK = RestRule(
    field="max_off_run",
    adds=lambda setting: {
        "runs": [solver.RunRule(of="O", max=setting.value)] if setting.value else []
    },
    breach=lambda breach: with_limit("%(found)d days off in a row", breach),
    reason=lambda _limit: "%(names)s may be off for at most %(limit)s days in a row.",
    is_waivable=True,
)


@pytest.fixture
def longest_break(monkeypatch):
    monkeypatch.setattr(RuleSet, "max_off_run", 2, raising=False)
    monkeypatch.setattr(rest_rules, "REST_RULES", [*REST_RULES, LONGEST_BREAK])


def reason_text(roster, worker, name, limit):
    reason = solver.Reason("runs", [str(worker.pk)], None, [], "", limit, name=name)
    [[sentence]] = Explanation(roster, inputs_of(roster)).conflicts([reason.to_dict()])
    return sentence.text


def test_each_field_of_a_rule_set_has_a_row_or_shapes_another_rule():
    fields = {field.name for field in RuleSet._meta.fields} - {"id", "company", "name", "name_key"}
    without_row = fields - {rule.field for rule in REST_RULES}
    assert without_row == {"averaged", "min_days_off", "short_part_time_runs"}


@pytest.mark.usefixtures("longest_break")
def test_a_new_row_reaches_the_problem_its_breaches_and_its_reasons(world):
    world.keep_old_priorities()
    ana = world.worker(days_off=3)
    roster = world.roster(lines={ana: "WWOOOWW"})
    problem = solver.parse(inputs_of(roster).problem)
    assert problem.version == 2
    assert problem.workers[0].runs == [solver.RunRule(name="max_off_run", of="O", max=2)]
    [breach] = world.api().get(f"/api/v1/rosters/{roster.pk}/").json()["breaches"]
    assert (breach["rule"], breach["name"]) == ("runs", "max_off_run")
    assert breach["message"] == "3 days off in a row; at most 2 allowed"
    texts = {reason_text(roster, ana, "max_off_run", limit) for limit in ([2], [])}
    assert texts == {"Ana may be off for at most 2 days in a row."}


def test_a_row_that_adds_nothing_changes_no_digest(world, monkeypatch):
    world.keep_old_priorities()
    world.worker()
    roster = world.roster()
    before = inputs_of(roster)
    monkeypatch.setattr(RuleSet, "max_off_run", None, raising=False)
    monkeypatch.setattr(rest_rules, "REST_RULES", [*REST_RULES, LONGEST_BREAK])
    assert (inputs_of(roster).problem.version, inputs_of(roster).digest) == (1, before.digest)


@pytest.mark.usefixtures("longest_break")
def test_a_new_rule_holds_where_two_rosters_meet(world):
    ana = world.worker()
    world.publish(world.roster(start=7, lines={ana: "OOWWWWW"}))
    roster = world.roster(lines={ana: "WWWWWOO"})
    assert [describe(b) for b in review_of(roster).breaches] == [
        "4 days off in a row; at most 2 allowed"
    ]
    problem = solver.parse(plan_problem(inputs_of(roster), lines_of(roster), past=2))
    reports = (solver.check(problem, {str(ana.pk): line}) for line in ("WWWWWOO", "WWWWOOW"))
    assert [len(report.breaches) for report in reports] == [1, 0]
    assert "must fit with the start of the next published one" in reason_text(
        roster, ana, "next_period", []
    )


@pytest.mark.usefixtures("longest_break")
def test_a_repair_may_leave_an_accepted_breach_of_a_waivable_rule(world):
    ana = world.worker(days_off=3)
    roster = world.roster(lines={ana: "WWOOOWW"})
    review = review_of(roster)
    problem = repair_problem(
        review.inputs, review.lines, past=0, accepted=review.breaches, swapped={}, extra_day=False
    )
    assert [rule.max for rule in problem.workers[0].runs if rule.max] == [3]


def test_an_unknown_rule_is_called_by_its_name(world):
    ana = world.worker()
    breach = solver.Breach("runs", (0,), found=3, limit=2, worker=str(ana.pk), name="50% nights")
    assert describe(breach) == "Breaks the rule “50% nights”"
    text = reason_text(world.roster(), ana, "50% nights", [2])
    assert text == "Ana must keep the rule “50% nights”."
