"""A table that cannot be edited in place, so that what `memo` remembers of it stays true."""

from typing import Any, NoReturn, TypeVar

from ossatura.base.errors import OssaturaError
from ossatura.base.i18n import tr

Key = TypeVar("Key")
Item = TypeVar("Item")


class ReadOnly(dict[Key, Item]):
    """A dict, to be read at the speed of one. `|` and `copy` give ordinary dicts."""

    __slots__ = ()

    def _refuse(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise OssaturaError(
            tr("A project cannot be edited in place. Use put, add, set_field or delete, which return a new one.")
        )

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type, tuple[dict[Key, Item]]]:
        return ReadOnly, (dict(self),)
