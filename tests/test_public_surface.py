"""What has been released stays. To pin new names, run this file: it only ever adds."""

import inspect
import json
from pathlib import Path

import lifecycle_graph as lcg
from lifecycle_graph.cli import main
from lifecycle_graph.drawing.options import DiagramOptions
from lifecycle_graph.loops.options import LoopOptions
from lifecycle_graph.reading.options import ReadOptions

PINNED = Path(__file__).with_name("public_surface.json")


def arguments(function):
    found = enumerate(inspect.signature(function).parameters.values())
    return [
        f"{place}:{own.name}" if own.kind == own.POSITIONAL_OR_KEYWORD else own.name
        for place, own in found
        if own.kind not in (own.VAR_KEYWORD, own.VAR_POSITIONAL) and own.name != "self"
    ]


def keys(content, prefix=""):
    if isinstance(content, list):
        return {key for item in content[:1] for key in keys(item, prefix)}
    pairs = content.items() if isinstance(content, dict) else ()
    return {
        key for name, value in pairs for key in (prefix + name, *keys(value, f"{prefix}{name}."))
    }


def surface():
    found = {"names": lcg.__all__}
    for name in lcg.__all__:
        value = getattr(lcg, name)
        if inspect.isfunction(value) or name in ("Model", "PeriodicModel", "StochasticModel"):
            found[f"{name}()"] = arguments(value)
        if inspect.isclass(value) and not issubclass(value, BaseException):
            own = [cls for cls in value.__mro__ if cls.__module__.startswith("lifecycle_graph")]
            members = {m for cls in own for m in (*vars(cls), *inspect.get_annotations(cls))}
            found[name] = [member for member in members if not member.startswith("_")]
            for member in found[name]:
                method = getattr(value, member, None)
                if inspect.isfunction(method) and arguments(method):
                    found[f"{name}.{member}()"] = arguments(method)
    for options in (DiagramOptions, LoopOptions, ReadOptions):
        found[options.__name__] = options.__annotations__
    for name, command in main.commands.items():
        found[f"command {name}"] = [flag for param in command.params for flag in param.opts]
    model = lcg.StochasticModel([[["g"]], [[1]]], parameters={"g": 2})
    found["JSON"] = keys(lcg.analyse(model, bounds=True).to_dict())
    found["JSON of check"] = keys(lcg.check([[0, 43], [33, 33]]).to_dict())
    found["batch row"] = next(lcg.batch([[[1]]])).to_row(1)
    found["loop table"] = lcg.analyse(model, bounds=True).to_dataframe().columns
    return {key: sorted(names) for key, names in found.items()}


def test_the_public_surface_is_the_pinned_one():
    assert surface() == {
        key: names.split() for key, names in json.loads(PINNED.read_text()).items()
    }


if __name__ == "__main__":
    pinned = json.loads(PINNED.read_text())
    for key, names in surface().items():
        pinned[key] = " ".join(sorted({*names, *pinned.get(key, "").split()}))
    PINNED.write_text(json.dumps(pinned, indent=1, sort_keys=True) + "\n")
