"""The Python reference, made from the docstrings. redraw.py writes it to reference.md."""

import inspect
import re
import textwrap
from functools import cached_property

import lifecycle_graph as lcg

INTRODUCTION = """# Python reference

Every public name of `lifecycle_graph`, as `help` describes it. [Python](python.md) shows them at
work. This page is made from the docstrings by `python docs/redraw.py`.
"""


def bases(cls):
    return [base for base in cls.__mro__ if base.__module__.startswith("lifecycle_graph")]


def members(cls):
    """Public methods and properties, inherited ones too."""
    return {
        name: member
        for base in reversed(bases(cls))
        for name, member in vars(base).items()
        if name[0] != "_"
        and (inspect.isfunction(member) or isinstance(member, property | cached_property))
    }


def docstring(cls, name):
    docs = (vars(base)[name].__doc__ for base in bases(cls) if name in vars(base))
    return inspect.cleandoc(next(filter(None, docs), ""))


def call(name, function):
    """The signature, without its annotations."""
    parameters = inspect.signature(function).parameters.values()
    plain = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return f"{name}{inspect.Signature(plain)}"


def markdown(doc, told, owner):
    """`told` keeps who first described each argument, so that shared options stand once."""
    summary, *sections = re.split(r"\n+(\w[\w ]*)\n---+\n", doc)
    parts = [summary]
    for title, body in zip(sections[::2], sections[1::2], strict=True):
        if title == "Examples":
            parts.append(f"```pycon\n{body}\n```")
        elif title in ("Returns", "References"):
            kind, _, rest = body.partition("\n    ")
            lead = "Returns" if title == "Returns" else "Source:"
            parts.append(" ".join(f"{lead} {kind.rstrip('.')}. {rest}".split()))
        else:
            parts.append(entries(body, told, owner))
    return "\n\n".join(parts)


def entries(body, told, owner):
    lines, shared = [], {}
    for entry in re.findall(r"(?m)^(\S.*?) : (.*)((?:\n +.*)*)", body):
        name, kind, text = entry
        first = told.setdefault(entry, owner)
        if first == owner:
            lines.append(f"- `{name}` ({kind}): {' '.join(text.split())}")
        else:
            shared.setdefault(first, []).append(f"`{name}`")
    lines += [f"- {', '.join(names)}: as for `{first}`." for first, names in shared.items()]
    return "\n".join(lines)


def class_entry(cls, told):
    name = cls.__name__
    parents = [base for base in bases(cls)[1:] if base.__name__ in lcg.__all__]
    made_by_users = "\nParameters\n" in inspect.getdoc(cls)
    parts = [f"### {name}", *([f"`{call(name, cls)}`"] if made_by_users else [])]
    parts.append(markdown(inspect.getdoc(cls), told, name))
    parts += [f"It has all that `{parent.__name__}` has." for parent in parents[:1]]
    lines, shared = [], {}
    for member, value in members(cls).items():
        doc = docstring(cls, member)
        first = told.setdefault((member, doc), name)
        if first != name:
            if not (parents and member in members(parents[0])):
                shared.setdefault(first, []).append(f"`.{member}`")
            continue
        heading = call(member, value) if inspect.isfunction(value) else member
        text = textwrap.indent(markdown(doc, told, f"{name}.{member}"), "  ").lstrip()
        lines.append(f"- **`.{heading}`** {text}")
    lines += [f"- {', '.join(names)}: as for `{first}`." for first, names in shared.items()]
    return "\n\n".join(filter(None, [*parts, "\n".join(lines)]))


def reference():
    public = {name: getattr(lcg, name) for name in lcg.__all__}
    told, parts = {}, [INTRODUCTION.strip(), "## Functions"]
    for name, value in public.items():
        if inspect.isfunction(value) and value.__name__ != name:
            parts += [f"### {name}", f"The same as `{value.__name__}`."]
        elif inspect.isfunction(value):
            doc = markdown(inspect.getdoc(value), told, name)
            parts += [f"### {name}", f"`{call(name, value)}`", doc]
    classes = [value for value in public.values() if inspect.isclass(value)]
    classes.sort(key=lambda cls: not any(cls in other.__mro__[1:] for other in classes))
    errors = [cls for cls in classes if issubclass(cls, BaseException)]
    parts += ["## Classes", *(class_entry(cls, told) for cls in classes if cls not in errors)]
    summaries = (f"- `{cls.__name__}`: {cls.__doc__.splitlines()[0]}" for cls in errors)
    return "\n\n".join([*parts, "## Errors and warnings", "\n".join(summaries)]) + "\n"
