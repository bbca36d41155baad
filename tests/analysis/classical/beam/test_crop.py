import bladestudio as bs


def test_a_cropped_tip_is_not_left_out_in_silence():
    project = bs.load_study(bs.examples()["Slender blade, as a beam"]).project
    cropped = bs.with_changes(project, {"tip crop": 10})
    for each, warned in ((project, False), (cropped, True)):
        assert any("cropped" in text for text in bs.solve(each, ["beam"]).result("beam").warnings) == warned
