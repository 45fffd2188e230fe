from fjsp_desktop.document.priorities import with_priorities
from tests.document.joinery import planned


def test_priorities_move_the_recommendation_and_leave_the_plans_current():
    document = with_priorities(planned(), (0, 10, 0, 1))
    assert (document.setting("Priority total workload"), document.priorities) == (10, (0, 10, 0, 1))
    assert (document.planning.recommended, document.planning.chosen, document.outdated) == (1, 0, False)
    automatic = with_priorities(document, None)
    assert (automatic.priorities, automatic.planning.recommended) == (None, 0)
