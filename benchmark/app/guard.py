"""Who may ask, and what a browser may do with the answer.

The token travels in each address and never in a cookie, since a browser would send a cookie to
every other program that listens on this computer.
"""

import hmac
import secrets
from dataclasses import dataclass, field

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK = "127.0.0.1"
REPORT_PATH = "/report"
# A report may have come from someone else. It gets an origin of its own, and can fetch nothing.
REPORT_POLICY = (
    "sandbox allow-scripts allow-modals; default-src 'none'; img-src data:; "
    "style-src 'unsafe-inline'; script-src 'unsafe-inline'; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'self'"
)
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; frame-src 'self'; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_HTTP_PORT = 80


@dataclass(frozen=True)
class Access:
    """The port and the secret of one start of the app."""

    port: int
    token: str = field(default_factory=lambda: secrets.token_urlsafe(24), repr=False)

    @property
    def address(self) -> str:
        return f"http://{LOOPBACK}:{self.port}/?token={self.token}"

    @property
    def hosts(self) -> list[str]:
        names = [LOOPBACK, "localhost"]
        hosts = [f"{name}:{self.port}" for name in names]
        if self.port == _HTTP_PORT:
            hosts += names
        return hosts

    def report_token(self, run: str) -> str:
        """Opens one report and nothing else, since a report's script can read its own address."""
        return hmac.new(self.token.encode(), run.encode(), "sha256").hexdigest()

    def why_refused(self, request: Request) -> str | None:
        host = request.headers.get("host")
        if host not in self.hosts:
            return f"This page answers only at {LOOPBACK}:{self.port}."
        own_origin = f"http://{host}"
        if request.headers.get("origin", own_origin) != own_origin:
            return "This page takes no requests from other sites."
        if not self._has_token(request):
            return (
                "Open the whole address that `insolbench app` printed, with its token. "
                "The token is new at each start."
            )
        return None

    def _has_token(self, request: Request) -> bool:
        expected = self.token
        if request.scope["path"] == REPORT_PATH:
            expected = self.report_token(request.query_params.get("run", ""))
        given = request.query_params.get("token", "")
        return hmac.compare_digest(given.encode(), expected.encode())


@dataclass
class Guard:
    """Stands before every address, whether it exists or not."""

    inner: ASGIApp
    access: Access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        answering = self.inner
        if reason := self.access.why_refused(Request(scope)):
            answering = PlainTextResponse(reason, status_code=403)
        await answering(scope, receive, send_with_headers)
