"""The shroud on the Blade page."""

from bladestudio.study.study import Study


def test_a_shroud_is_added_edited_refused_and_removed(launch, project):
    user = launch(Study(project))
    page, session = user.go("blade"), user.window.session
    user.click("Add a shroud", within=page)
    user.wait()
    user.fill("span_percent", "60")
    user.choose(user.row("contact", page).editor, "Sliding")
    user.wait()
    shroud, mesh = user.project.geometry.shroud, session.preview()
    assert (shroud.span_percent, shroud.contact) == (60, "sliding")
    assert mesh.region("shroud").any() and mesh.joints.slides
    assert [row[0] for row in user.plot.table().rows].count("shroud") == 4
    user.fill("width", "1")
    user.until(lambda: "Shroud width" in page.fault())
    user.click("No shroud", within=page)
    user.wait()
    assert user.project.geometry == project.geometry and not page.fault()
