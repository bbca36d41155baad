from bladestudio.presentation.finding import Margin, worst


def test_a_value_just_short_of_its_limit_is_not_rounded_onto_it():
    assert str(Margin("Safety factor", 1.4996, 1.5)) == "Safety factor 1.4996; at least 1.5 is required"
    assert str(Margin("Change", 0.25, 1, "%", at_most=True)) == "Change 0.25 %; at most 1 % is required"


def test_the_worst_grade_leads():
    assert worst(["met", "not met", "not judged"]) == "not met"
    assert worst(["met", "for information", "not judged"]) == "not judged"
    assert worst([]) == "for information"
