import bladestudio as bs

YOUNG, POISSON, DENSITY = 2e11, 0.3, 7800.0
STEEL = bs.Part(material=bs.Material.constant("Steel", YOUNG, POISSON, DENSITY))


def bladed(airfoil="rectangle", root=None, tip=None, span=0.2, top_rpm=0, **beam):
    """A blade 20 × 2 mm on a hub of 100 mm; `root` and `tip` change its two sections."""
    sections = tuple(
        bs.Section(**{"radius": radius, "chord": 0.02, "thickness": 0.002} | (changes or {}))
        for radius, changes in ((0.1, root), (0.1 + span, tip))
    )
    return bs.Project(
        geometry=bs.Wheel(blade_count=20, blade=bs.SectionBlade(airfoil=airfoil, sections=sections)),
        blade_part=STEEL,
        mesh=bs.MeshSettings(density="draft"),
        sweep=bs.SweepSettings(to_rpm=top_rpm, speed_count=2),
        beam=bs.BeamSettings(**beam),
    )


def answer(project):
    return bs.solve(project, ["beam"]).result("beam")
