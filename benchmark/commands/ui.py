"""`ui`: the MLflow UI on this store."""

from benchmark.tracking.ui_server import serve_ui


def ui(*, port: int = 5000) -> None:
    """Serve the MLflow UI on loopback until interrupted."""
    serve_ui(port)
