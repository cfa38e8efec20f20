"""The immutable base of everything in a project file, and reading and changing a value by its place."""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from inspect import Parameter, Signature, cleandoc
from textwrap import indent
from typing import Annotated, Any, Literal, Self, TypeVar, get_args, get_origin

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo, model_validator

from effage.base.frozen import FrozenDict
from effage.base.problems import Place, refuse, unknown

LARGEST_NUMBER = 1e50
"""Small enough that products of inputs, and their squares, stay finite."""


def _bounded(number: float) -> float:
    if abs(number) > LARGEST_NUMBER:
        raise ValueError(f"{number:g} is past the limit of {LARGEST_NUMBER:g}")
    if 0 < abs(number) < 1 / LARGEST_NUMBER:
        raise ValueError(f"{number:g} is nearer to 0 than the limit of {1 / LARGEST_NUMBER:g}")
    return number


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


Number = Annotated[float, Field(strict=True, allow_inf_nan=False), AfterValidator(_bounded)]
Count = Annotated[int, Field(strict=True, gt=-(2**63), lt=2**63), BeforeValidator(_whole)]
Flag = Annotated[bool, Field(strict=True)]
Name = Annotated[str, Field(min_length=1, max_length=200)]
Text = Annotated[str, Field(max_length=20_000)]


_KEYS = "\n\nAttributes\n----------"


class Spec(BaseModel):
    """A part of a project. It fixes keys and types only: values are checked apart, so an unfinished one still opens."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", validate_by_name=True, serialize_by_alias=True, use_attribute_docstrings=True
    )

    @model_validator(mode="before")
    @classmethod
    def _note_keys(cls, data: Any, info: ValidationInfo) -> Any:
        # Lets the reader of a ValidationError suggest the keys that this very object takes.
        if info.context is not None:
            info.context[id(data)] = list(keys_of(cls))
        elif isinstance(data, dict):
            return _tags_of(cls) | data
        return data

    @classmethod
    def __pydantic_init_subclass__(cls, **_: Any) -> None:
        """For `help`, which would otherwise open with pages of validators and say nothing of the keys."""
        fields = cls.model_fields.items()
        defaults = {
            name: Parameter.empty if x.is_required() else x.get_default(call_default_factory=True) for name, x in fields
        }
        shown = {name: ... if isinstance(x, Spec) else x for name, x in defaults.items()}
        cls.__signature__ = Signature([Parameter(name, Parameter.KEYWORD_ONLY, default=x) for name, x in shown.items()])
        keys = "".join(f"\n{name}\n{indent(field.description, '    ')}" for name, field in fields if field.description)
        cls.__doc__ = cleandoc(cls.__doc__ or "") + (_KEYS + keys if keys else "")

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: Any) -> Any:
        """The keys describe themselves there."""
        made = handler(schema)
        own = handler.resolve_ref_schema(made)
        if summary := own.pop("description", "").partition(_KEYS.lstrip())[0].rstrip():
            own["description"] = summary
        return made

    def model_post_init(self, _: Any, /) -> None:
        for name, value in self.__dict__.items():
            if type(value) is dict:
                self.__dict__[name] = FrozenDict(value)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        copy = super().model_copy(update=update, deep=deep)
        copy.model_post_init(None)
        return copy


def tag() -> Any:
    """For a key that a file must give, and Python need not, such as a model's `kind`."""
    return Field()


@cache
def _tags_of(cls: type[Spec]) -> dict[str, Any]:
    required = {name: field.annotation for name, field in cls.model_fields.items() if field.is_required()}
    return {name: get_args(x)[0] for name, x in required.items() if get_origin(x) is Literal and not get_args(x)[1:]}


S = TypeVar("S", bound=Spec)


@cache
def keys_of(cls: type[Spec]) -> dict[str | int, str]:
    """Map each key as it is spelt in a file to its attribute."""
    return {field.alias or name: name for name, field in cls.model_fields.items()}


def children(node: Any) -> dict[Any, Any]:
    """What a node holds, by key or index. Numbers and texts hold nothing."""
    if isinstance(node, Spec):
        return {key: getattr(node, name) for key, name in keys_of(type(node)).items()}
    if isinstance(node, Mapping):
        return dict(node)
    return dict(enumerate(node)) if isinstance(node, tuple | list) else {}


def value_at(root: Any, place: Place, default: Any = None) -> Any:
    """The value at `place`, or `default` if there is no such place."""
    for key in place:
        if isinstance(root, Spec) and key in keys_of(type(root)):
            root = getattr(root, keys_of(type(root))[key])
        elif key in (root if isinstance(root, Mapping) else range(len(root)) if isinstance(root, tuple | list) else ()):
            root = root[key]
        else:
            return default
    return root


def name_of(item: Any, index: str | int) -> Any:
    """What an entry of a list goes by: its name, itself if it is a word, or else its index."""
    return item if isinstance(item, str) else getattr(item, "name", index)


def resolve(root: Spec, path: str | Sequence[str | int], *, may_be_new: bool = True) -> Place:
    """Turn `models.breaker.states.Worn.action` or `…states[1].action` into a place. Its last key may be new."""
    words: list[str | int] = list(path) if not isinstance(path, str) else [*_split(path)]
    place: list[str | int] = []
    node: Any = root
    for depth, word in enumerate(words, 1):
        held = children(node)
        names = {name_of(item, key): key for key, item in held.items()} if isinstance(node, tuple) else {}
        key = names.get(word, word)
        if isinstance(node, tuple) and isinstance(key, str) and key.isdecimal():
            key = int(key)
        is_new = (
            may_be_new
            and depth == len(words)
            and (isinstance(node, Mapping) or (isinstance(node, tuple) and key == len(node)))
        )
        if key not in held and not is_new:
            raise refuse(tuple(place), unknown("key", str(word), map(str, names or held)))
        place.append(key)
        node = held.get(key)
    return tuple(place)


def _split(path: str) -> list[str]:
    return path.replace("[", ".").replace("]", "").split(".")


REMOVE: Any = object()
"""As the new value of a place: drop that entry, or put a key back to its default."""


def data_with(node: Any, place: Place, value: Any) -> Any:
    """Plain data for `node` with `value` at `place`. What is off that path is shared, and is not validated again."""
    if not place:
        return value
    held = children(node)
    held[place[0]] = data_with(held.get(place[0]), place[1:], value)
    if held[place[0]] is REMOVE:
        del held[place[0]]
    return list(held.values()) if isinstance(node, tuple | list) else held


def changed(spec: S, **values: Any) -> S:
    """A copy with some attributes replaced by values that are known to be valid."""
    return spec.model_copy(update=values)


def is_alike(one: Any, other: Any) -> bool:
    """Equal but for rounding, such as a change of unit leaves."""
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-9)
    mine = children(one)
    theirs = children(other)
    if not mine:
        return bool(one == other)
    return mine.keys() == theirs.keys() and all(is_alike(mine[key], theirs[key]) for key in mine)
