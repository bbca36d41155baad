"""Regenerate docs/images, and the start page's pictures in resources/pictures, in the real window.

    xvfb-run -a -s "-screen 0 1920x1080x24" python docs/development/screenshots.py [SET ...]

With `--keep DIR`, the solved examples are kept there, and a later run solves only what has changed.
"""

import argparse
import os
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QCursor

from bladestudio.export.deck.writer import write_deck
from bladestudio.gui.app import application
from bladestudio.gui.pages.start import PICTURE_SIZE, example_picture
from bladestudio.gui.window.main_window import MainWindow
from bladestudio.study.examples import examples
from bladestudio.study.project_file import load_study, save_study

IMAGES = Path(__file__).parents[1] / "images"
# The page whose 3D view is an example's picture, and whether that shows the whole wheel.
PORTRAITS = {
    "model-wheel-24-shell": ("blade", True),
    "model-wheel-24-mistuned": ("mistuning", True),
    "turbine-blade": ("static", False),
    "single-crystal-blade": ("resonances", False),
    "slender-blade": ("resonances", False),
    "cracked-blade": ("crack", False),
    "detuning": ("resonances", False),
}


class Camera:
    def __init__(self, keep: Path) -> None:
        self.window, self.keep = MainWindow(), keep
        self.session, self.workspace = self.window.session, self.window.workspace
        self.session.preferences.set("theme", "light")
        self.window.showNormal()
        self.window.setGeometry(0, 0, 1366, 768)
        QCursor.setPos(1600, 900)  # Whatever lay under the pointer would light up.

    def settle(self) -> None:
        """Run the window until its jobs are done and drawn, with any mode held at its start."""
        quiet = 0
        while quiet < 4:
            loop = QEventLoop()
            QTimer.singleShot(100, loop.quit)
            loop.exec()
            quiet = 0 if self.session.jobs.active else quiet + 1
            if (viewer := self.workspace.made_viewer) and viewer.playback.running:
                viewer.playback.pause()
                viewer.playback.slider.setValue(0)

    def turn_to(self, page: str, plot: int = 0) -> None:
        self.window.panel.start_at(page)
        self.workspace.plots.setCurrentIndex(plot)
        self.settle()

    def start_page(self, example: Path) -> str:
        pages = self.window.panel.pages.values()
        return next((page.name for page in pages if example.stem in page.declared.examples), "resonances")

    def shoot(self, name: str, page: str = "", plot: int = 0) -> None:
        self.turn_to(page or self.window.panel.page.name, plot)
        self.window.activity.log.clear()  # Its times would change the pictures at every run.
        self.settle()
        self.window.screen().grabWindow(self.window.winId()).save(str(IMAGES / f"{name}.png"))

    def solve(self, example: Path) -> None:
        kept, project = self.keep / example.name, load_study(example).project
        self.session.document.load(load_study(kept if kept.exists() else example).with_project(project), None)
        self.session.solver.solve_project()
        self.settle()
        save_study(self.session.document.study, kept)

    def cut_out(self) -> Image.Image:
        """The model alone. How it differs between a white and a black ground gives its transparency."""
        plotter, shots = self.workspace.viewer.canvas.plotter, []
        plotter.hide_axes()
        for ground in ("white", "black"):
            plotter.set_background(ground)
            plotter.render()
            shots.append(plotter.screenshot(return_img=True)[..., :3].astype(float))
        plotter.show_axes()
        alpha = 255 - (shots[0] - shots[1]).mean(axis=2, keepdims=True)
        pixels = np.dstack([255 * shots[1] / np.maximum(alpha, 1), alpha])
        return Image.fromarray(pixels.clip(0, 255).round().astype(np.uint8))

    def drawing(self) -> Image.Image:
        """The plot on show without its axes, for a project that has nothing in 3D."""
        canvas = self.workspace.plots.currentWidget().canvas
        frame = canvas.view.mapFromScene(canvas.box.sceneBoundingRect()).boundingRect().adjusted(4, 4, -4, -4)
        canvas.view.grab(frame).save(str(path := self.keep / "drawing.png"))
        image = Image.open(path).convert("RGB")
        image.putalpha(
            image.convert("L").point(lambda grey: 255 if grey < 240 else 0)
        )  # No paper and no grid.
        return image


def shoot_examples(camera: Camera) -> None:
    size = (2 * PICTURE_SIZE.width(), 2 * PICTURE_SIZE.height())
    for example in examples().values():
        camera.solve(example)
        if camera.session.project.geometry is None:
            camera.turn_to(camera.start_page(example))
            image = camera.drawing()
        else:
            page, whole = PORTRAITS.get(example.stem, ("resonances", True))
            camera.turn_to(page)
            switch = camera.workspace.viewer.whole
            clicks = int(switch.isChecked() != whole)
            for _ in range(clicks):
                switch.click()
            camera.settle()
            image = camera.cut_out()
            for _ in range(clicks):
                switch.click()
        image = image.crop(image.getchannel("A").point(lambda alpha: alpha > 8).getbbox())
        image.thumbnail((size[0] - 8, size[1] - 8), Image.Resampling.LANCZOS)
        picture = Image.new("RGBA", size)
        picture.paste(image, ((size[0] - image.width) // 2, (size[1] - image.height) // 2))
        example_picture(example).parent.mkdir(exist_ok=True)
        picture.quantize(256).save(example_picture(example), optimize=True)


def shoot_tutorial(camera: Camera) -> None:
    """The steps of docs/guide/tutorial.md."""
    guide, document = camera.window.guide, camera.session.document

    def change(table: str, **values: float) -> None:
        (row,) = document.value(("operation", table))
        document.edit(("operation", table), (row.replace(**values),), table)

    camera.shoot("start")
    camera.session.actions["guide"].trigger()
    camera.shoot("tutorial-blade")
    for _ in range(3):
        guide.next.click()
        camera.settle()
    change("bands", low_rpm=9500, high_rpm=10500)
    guide.next.click()
    camera.shoot("tutorial-campbell")
    guide.next.click()
    change("sources", count=4)
    camera.shoot("tutorial-clear", "operation")
    camera.solve(examples()["Compressor blisk"])
    camera.shoot("tutorial-fatigue", "fatigue")


def shoot_manual(camera: Camera) -> None:
    camera.solve(examples()["Compressor blisk"])
    camera.shoot("window", "resonances")
    camera.shoot("disk", "disk")
    camera.session.preferences.set("theme", "dark")
    camera.shoot("nodal-diameters", "modes", 1)
    camera.session.preferences.set("theme", "light")
    camera.solve(examples()["Model wheel, 24 blades, mistuned"])
    camera.shoot("mistuning", "mistuning")
    # A deck with nothing but nodes and elements, so that every choice must be found.
    deck = camera.keep / "fan-sector.inp"
    project = load_study(examples()["Imported mesh, with Coriolis forces"]).project
    write_deck(project.replace(sweep=project.sweep.replace(coriolis=False)), deck)  # Or it is a whole wheel.
    cards = deck.read_text().split("\n*")
    deck.write_text("".join(f"*{card}\n" for card in cards if card.startswith(("NODE,", "ELEMENT,"))))
    camera.window.open_path(deck)
    camera.shoot("import")


# The start page in the tutorial shows the examples' pictures, so those come first.
SETS = {"examples": shoot_examples, "tutorial": shoot_tutorial, "manual": shoot_manual}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sets", nargs="*", help=f"any of {', '.join(SETS)} (default: all)")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="a folder for the solved examples")
    options = parser.parse_args()
    if unknown := set(options.sets) - set(SETS):
        parser.error(f"there is no set of pictures called {unknown.pop()}")
    application()
    for name in (name for name in SETS if name in (options.sets or SETS)):
        with tempfile.TemporaryDirectory() as home:
            os.environ["BLADESTUDIO_HOME"] = home
            (keep := options.keep or Path(home)).mkdir(parents=True, exist_ok=True)
            camera = Camera(keep)
            SETS[name](camera)
            camera.window.close_without_asking()


if __name__ == "__main__":
    main()
