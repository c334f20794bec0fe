"""The chances that the sidebar sets, and that an address therefore holds."""

from collections.abc import Mapping

from ffp2core import Instance
from ffp2core.edges import CHANCE_NAMES
from ffp2core.play import with_chance
from ffp2core.settings import Setting

CHANCE_SETTINGS = {
    "fire_chance": Setting(1.0, "Fire chance", "How likely it is to cross an edge.", most=1),
    "flood_chance": Setting(1.0, "Flood chance", "How likely it is to cross an edge.", most=1),
    "retry": Setting(False, "Repeat failed tries", "An element tries until it gets across."),
}


def with_setting(instance: Instance, unscaled: Instance, name: str, value: float) -> Instance:
    """Chances are scaled from the `unscaled` ones, so that no way along a slider loses them."""
    retry = instance.retry if instance.is_random else unscaled.retry
    if name == "retry":
        retry = bool(value)
    else:
        instance = instance.replace(retry=False, **{name: getattr(unscaled, name)})
        instance = with_chance(instance, CHANCE_NAMES.index(name), value)
    return instance.replace(retry=retry and instance.is_random)


def with_settings(instance: Instance, origin: Mapping[str, str]) -> Instance:
    """With those that an address has."""
    changed = instance
    for name, setting in CHANCE_SETTINGS.items():
        if name in origin:
            changed = with_setting(changed, instance, name, setting.checked(name, origin[name]))
    return changed


def noted(
    origin: Mapping[str, str], instance: Instance, unscaled: Instance, name: str, value: float
) -> dict[str, str]:
    """The origin of what `with_setting` gave. It holds only what differs from the `unscaled`."""
    values = {key: text for key, text in origin.items() if key not in (name, "retry")}
    if name != "retry" and (getattr(instance, name) != getattr(unscaled, name)).any():
        values[name] = repr(value).removesuffix(".0")
    if instance.is_random and instance.retry != unscaled.retry:
        values["retry"] = str(int(instance.retry))
    return values
