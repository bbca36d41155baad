"""Everything that the user states about one wheel."""

from bladestudio.model.balancing import Balancing
from bladestudio.model.base import Record, field
from bladestudio.model.beam import BeamSettings
from bladestudio.model.crack import CrackLife
from bladestudio.model.damping import Damping
from bladestudio.model.damping_tools import DampingTools
from bladestudio.model.design import Detuning
from bladestudio.model.disk_alone import DiskAlone
from bladestudio.model.fatigue import Duty, FatigueSettings
from bladestudio.model.gauges import GaugeTest
from bladestudio.model.import_log import ImportLog
from bladestudio.model.loads import Loads
from bladestudio.model.material import Part
from bladestudio.model.mesh import ImportedMesh
from bladestudio.model.mistuning import Mistuning
from bladestudio.model.mistuning_studies import MistuningStudies
from bladestudio.model.response import ResponseSettings
from bladestudio.model.settings import Operation, StaticSettings, SweepSettings
from bladestudio.model.shrouded_ring import ShroudedRing
from bladestudio.model.signatures import Signatures
from bladestudio.model.wheel import MeshSettings, Wheel


class Project(Record):
    """The inputs of every analysis. What is None has not been stated yet."""

    name: str = field("Name", "Of the wheel or the study.", "Untitled", max_length=200)
    notes: str = field("Notes", "Free text, saved with the project.", "", max_length=100_000)
    geometry: Wheel | ImportedMesh | None = field(
        "Geometry", "A wheel or a deck.", None, discriminator="kind"
    )
    import_log: ImportLog | None = field("Import", "How the geometry was imported.", None)
    blade_part: Part | None = field("Blade material", "Material and temperature of the blades.", None)
    disk_part: Part | None = field("Disk material", "None for the same as the blades.", None)
    mesh: MeshSettings = field("Mesh", "Of a generated wheel.", MeshSettings())
    loads: Loads = field("Loads", "Steady gas loads and temperatures, beside the spin.", Loads())
    static: StaticSettings = field("Static stress", "The centrifugal load case.", StaticSettings())
    sweep: SweepSettings = field("Modes", "The Campbell sweep.", SweepSettings())
    operation: Operation = field("Operation", "Sources, bands and margin.", Operation())
    damping: Damping = field("Damping", "By mode family and nodal diameter.", Damping())
    response: ResponseSettings = field("Response", "Run-up and frequency sweep.", ResponseSettings())
    fatigue: FatigueSettings = field("Fatigue", "Criterion, factors and required margin.", FatigueSettings())
    duty: Duty = field("Duty", "Hours at speed and passes through resonance.", Duty())
    test: GaugeTest = field("Test data", "Strain gauges and their peaks.", GaugeTest())
    mistuning: Mistuning = field(
        "Mistuning", "How the blades differ, and where that is studied.", Mistuning()
    )
    studies: MistuningStudies = field("Studies of mistuning", "They run on request.", MistuningStudies())
    beam: BeamSettings = field("Beam blade", "The blade as a beam.", BeamSettings())
    disk_alone: DiskAlone = field("Disk alone", "Ring elements and elasticity.", DiskAlone())
    damping_tools: DampingTools = field("Damping tools", "Records, lift curve and damper.", DampingTools())
    shrouded_ring: ShroudedRing = field("Shrouded ring", "Ivanov's ring of beams.", ShroudedRing())
    crack: CrackLife = field("Crack life", "A cracked blade and its duty.", CrackLife())
    balancing: Balancing = field("Balancing", "A built-up rotor and its correction planes.", Balancing())
    detuning: Detuning = field("Design", "Sensitivities, sweeps, saved designs and detuning.", Detuning())
    signatures: Signatures = field("Signatures", "Author, checker and revision.", Signatures())

    @property
    def wheel(self) -> Wheel | None:
        """The geometry, unless it is an imported mesh."""
        return self.geometry if isinstance(self.geometry, Wheel) else None
