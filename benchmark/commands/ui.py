"""`ui`: the MLflow UI on this store."""

from benchmark.tracking.ui_server import serve_ui


def ui(*, port: int = 5000) -> None:
    """Serve the MLflow UI on loopback until interrupted.

    Parameters
    ----------
    port : int
        The port to listen on.

    Examples
    --------
    This call returns only after Ctrl+C.

    >>> import benchmark
    >>> benchmark.ui(port=5001)  # doctest: +SKIP
    """
    serve_ui(port)
