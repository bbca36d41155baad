"""The custom pages of the design tools: live design, and the metal map in 3D."""

from bladestudio.gui.pages.design.live_page import LiveDesignPage
from bladestudio.gui.pages.design.metal_map import SensitivityPage

WIDGETS = {"design": LiveDesignPage, "sensitivity": SensitivityPage}
