"""What the balancing analyses read of a project, and what each still lacks."""

from bladestudio.model.project import Project


def _first(needs: dict[str, object]) -> str:
    return next((advice for advice, stated in needs.items() if not stated), "")


def _rotor_lacks(project: Project) -> str:
    rotor = project.balancing.rotor
    has_mass = rotor.parts or any(segment.density for segment in rotor.shaft)
    return _first(
        {
            "The rotor has no parts yet. Add them to its tables.": has_mass,
            "The rotor needs two bearings. Add them to its tables.": len(rotor.bearings) == 2,
        }
    )


def batch_lacks(project: Project) -> str:
    rotor, batch = project.balancing.rotor, project.balancing.batch
    return _rotor_lacks(project) or _first(
        {
            "Import or paste a batch of two or more measured rotors.": len(batch.rotors) > 1,
            "The batch measures the joint at which the rotor splits. Under Joints, switch Splits here on "
            "for it.": rotor.split is not None,
            "State the planes in which the batch was measured.": None not in (batch.plane_a, batch.plane_b),
        }
    )


def initial_lacks(project: Project) -> str:
    joints, errors = project.balancing.rotor.joints, project.balancing.errors
    if reason := _rotor_lacks(project) or _first({"The rotor has no joints yet. Add them.": joints}):
        return reason
    if errors.source != "typed":
        return batch_lacks(project)
    return _first(
        {
            f"Under Joint errors, type the parameter of the {title}, or estimate it from a batch.": any(
                all(getattr(each, name) is not None for each in holders) for holders in ([errors], joints)
            )
            for name, title in (("kink_mrad", "kink"), ("offset", "offset"))
        }
    )


def modes_lack(project: Project) -> str:
    rotor, modes = project.balancing.rotor, project.balancing.modes
    needs: dict[str, object] = (
        {"The critical speeds need a shaft. Add its segments, or take the shapes from a table.": rotor.shaft}
        if modes.source == "shaft"
        else {"Type or paste the critical speeds and their shapes.": modes.speeds and modes.points}
    )
    return _rotor_lacks(project) or _first(needs)


def planes_lack(project: Project) -> str:
    planes = project.balancing.planes
    return _first({"State the correction planes A and B.": None not in (planes.a, planes.b)})


def initial_inputs(project: Project) -> object:
    settings = project.balancing
    batch = None if settings.errors.source == "typed" else settings.batch
    limits = settings.exceedance_percent, settings.service_rpm, settings.grade
    return settings.rotor, settings.errors, batch, settings.unit, limits
