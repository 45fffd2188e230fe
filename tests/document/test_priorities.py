from fjsp_desktop.document.priorities import candidates, with_priorities
from tests.document.joinery import LEAST_WORK, ON_TIME, plan_of, planned


def test_priorities_move_the_recommendation_and_leave_the_plans_current():
    document = with_priorities(planned(), (0, 10, 0, 1))
    assert (document.setting("Priority total workload"), document.priorities) == (10, (0, 10, 0, 1))
    assert (document.planning.recommended, document.planning.chosen, document.outdated) == (1, 0, False)
    automatic = with_priorities(document, None)
    assert (automatic.priorities, automatic.planning.recommended) == (None, 0)


def test_a_plan_made_by_hand_is_recommended_only_where_there_is_no_other():
    document = planned(sequences=[LEAST_WORK])
    document = document.with_plan(plan_of(document, ON_TIME), "Edited")
    assert with_priorities(document, (1, 1, 1, 1)).planning.recommended == 0
    assert candidates(2, by_hand={0: "Repaired", 1: "Edited"}) == [0, 1]
