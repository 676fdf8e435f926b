"""`ui`: the MLflow UI on this store."""

from benchmark.tracking.ui_server import serve_ui


class _UsualPort(int):
    """The default port, in a type of its own so that it differs from a 5000 that was asked for."""


_USUAL_PORT = _UsualPort(5000)


def ui(*, port: int = _USUAL_PORT) -> None:
    """Serve the MLflow UI on loopback until interrupted.

    Parameters
    ----------
    port : int, optional
        The port to listen on. It is an error if that port is taken.
        If none is given, 5000 is used, or any free port if 5000 is taken.

    Examples
    --------
    This call returns only after Ctrl+C.

    >>> import benchmark
    >>> benchmark.ui(port=5001)  # doctest: +SKIP
    """
    serve_ui(int(port), or_any_free=isinstance(port, _UsualPort))
