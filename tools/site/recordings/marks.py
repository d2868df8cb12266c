"""Find marks in a scene that is given as JSON."""

from tools.site.recordings.moves import Json, Mark


def layer_of(scene: Json, mark: Mark) -> Json:
    (panel,) = (each for each in scene["panels"] if each["id"] == mark.panel)
    found: Json = next(each for each in panel["layers"] if each["id"] == mark.layer)
    return found


def beneath(scene: Json, panel: str, ring: str) -> Mark:
    """Give the mark that can be dragged, and on which the one mark of layer ``ring`` is drawn."""
    (layers,) = (each["layers"] for each in scene["panels"] if each["id"] == panel)
    above = layer_of(scene, Mark(panel, ring))
    return next(
        Mark(panel, layer["id"], id)
        for layer in layers
        for id, x, y in zip(ids_of(layer), layer["x"], layer["y"], strict=True)
        if "drag" in layer and ([x], [y]) == (above["x"], above["y"])
    )


def ids_of(layer: Json) -> list[int]:
    return list(layer.get("ids", range(len(layer["x"]))))


def place_of(layer: Json, id: int, seen_from: Json) -> tuple[float, float]:
    """Give where a mark is, on the scale of the same layer in another scene."""
    index = ids_of(layer).index(id)
    x, y = layer["x"][index], layer["y"][index]
    if layer["kind"] == "bars":  # a table's bars are all rescaled to its largest count
        foot = layer["y2"][index]
        y = round(foot + (y - foot) * seen_from["step"] / layer["step"], 4)
    return x, y
