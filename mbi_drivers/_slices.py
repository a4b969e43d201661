"""The slow paths of indexing: slices, and the errors for a wrong index."""

if False:
    from ._contracts import Given, Items


def get(items: "Items", index: "Given") -> object:
    where = locate(items, index)
    return items._get(where) if isinstance(where, int) else list(map(items._get, where))


def put(items: "Items", index: "Given", value: object) -> None:
    where = locate(items, index)
    if isinstance(where, int):
        items._put(where, items._check(value))
        return
    store = items._put
    for at, each in zip(where, list(map(items._check, values_for(where, value)))):
        store(at, each)


def values_for(where: range, given: "Given", flat: int = 1) -> "list[Given]":
    """`given` as a list, which must have one value for each index, or `flat` values."""
    message = "this slice takes %d values, not %r"
    try:
        iter(given)
    except TypeError:
        raise TypeError(message % (len(where), given))
    values = list(given)
    if len(values) not in (len(where), flat * len(where)):
        raise ValueError(message % (len(where), len(values)))
    return values


def locate(items: "Items", index: "Given") -> "int | range":
    items._check_usable()
    indices = items._indices
    try:
        return indices[index]
    except Exception as error:
        message = "index must be an int from %d to %d or a slice, not %r"
        raise (IndexError if isinstance(index, int) else type(error))(
            message % (-len(indices), len(indices) - 1, index)
        )
