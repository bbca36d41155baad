"""What the pages of the wheel have beyond their declarations: dialogs, dragging and the material library."""

from bladestudio.gui.pages.structure.material import BladeMaterialPage, DiskMaterialPage
from bladestudio.gui.pages.structure.wheel import BladePage, DiskPage

WIDGETS = {
    "blade": BladePage,
    "disk": DiskPage,
    "blade_material": BladeMaterialPage,
    "disk_material": DiskMaterialPage,
}
