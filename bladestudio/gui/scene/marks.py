"""Labelled points of the 3D view. They are drawn over the model, so a far side does not hide them."""

from typing import Any

import numpy as np
import pyvista as pv
from vtkmodules.vtkRenderingCore import vtkActor2D, vtkCoordinate, vtkPolyDataMapper2D, vtkTextActor

from bladestudio.presentation.colours import Palette

_DOT_PX = 9


def _dots(points: np.ndarray, colour: str, size: int) -> vtkActor2D:
    world, mapper, actor = vtkCoordinate(), vtkPolyDataMapper2D(), vtkActor2D()
    world.SetCoordinateSystemToWorld()
    mapper.SetInputData(pv.PolyData(points))
    mapper.SetTransformCoordinate(world)
    actor.SetMapper(mapper)
    actor.GetProperty().SetColor(pv.Color(colour).float_rgb)
    actor.GetProperty().SetPointSize(size)
    return actor


def _label(text: str, point: np.ndarray, theme: Palette) -> vtkTextActor:
    actor, anchor = vtkTextActor(), vtkCoordinate()
    actor.SetInput(text)
    anchor.SetCoordinateSystemToWorld()
    anchor.SetValue(*point)
    actor.GetPositionCoordinate().SetCoordinateSystemToDisplay()
    actor.GetPositionCoordinate().SetReferenceCoordinate(anchor)
    actor.GetPositionCoordinate().SetValue(_DOT_PX, _DOT_PX)
    style = actor.GetTextProperty()
    style.SetFontSize(13)
    style.SetColor(pv.Color(theme.text).float_rgb)
    style.SetBackgroundColor(pv.Color(theme.base).float_rgb)
    style.SetBackgroundOpacity(0.85)
    return actor


def mark_actors(marks: tuple[tuple[str, np.ndarray], ...], theme: Palette) -> list[Any]:
    if not marks:
        return []
    points = np.array([point for _, point in marks], float)
    dots = [_dots(points, theme.base, _DOT_PX + 4), _dots(points, theme.bad, _DOT_PX)]
    return [*dots, *(_label(text, point, theme) for text, point in marks)]
