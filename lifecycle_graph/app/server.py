"""The page and its requests, for this machine's own browser and nobody else."""

import base64
import json
import secrets
import socket
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import uvicorn
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import HTMLResponse, PlainTextResponse, Response, StreamingResponse
from starlette.routing import Route

from ..errors import OptionError
from ..reading.limits import MAX_FILE_BYTES
from ..report.page import page_text
from .workers import Workers

LOOPBACK = "127.0.0.1"
USUAL_PORT = 8517
"""A browser keeps work by port, so the same one brings it back after a restart."""

_MOST_BYTES = MAX_FILE_BYTES * 4 // 3 + (1 << 20)
_HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}


def serve(files: Mapping[str, bytes], port: int | None, announce: Callable[[str], None]) -> None:
    """Until it is interrupted. `announce` is given the address once it can be opened."""
    with _listener(port) as listener:
        port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
        site = application(files, port, token)
        config = uvicorn.Config(site, log_level="error", timeout_graceful_shutdown=1)
        announce(f"http://{LOOPBACK}:{port}/?token={token}")
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _listener(port: int | None) -> socket.socket:
    try:
        listener = socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listener(0)
        raise OptionError(f"Cannot use port {port}: {error.strerror}. Choose another.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _refusal(request: Request, port: int, token: str) -> str:
    """Another site's page can reach loopback, under its own name or from its own origin."""
    host = request.headers.get("host")
    if host not in (f"{LOOPBACK}:{port}", f"localhost:{port}"):
        return "This app answers only at its own address."
    if request.headers.get("origin", f"http://{host}") != f"http://{host}":
        return "This app answers only its own page."
    if not secrets.compare_digest(request.query_params.get("token", "").encode(), token.encode()):
        return "Open the whole address that lifecycle-graph app printed, with its token."
    return ""


def application(files: Mapping[str, bytes], port: int, token: str) -> Starlette:
    workers = Workers()
    opening = {name: base64.b64encode(content).decode() for name, content in files.items()}
    empty = {"title": "lifecycle-graph", "tabs": {}, "data": {"opening": list(opening.items())}}
    page = page_text(empty, "app", Path(__file__).parent)

    async def respond(request: Request) -> Response:
        if refusal := _refusal(request, port, token):
            return PlainTextResponse(refusal, 403, _HEADERS)
        if request.method != "POST":
            return HTMLResponse(page, headers=_HEADERS)
        body = bytearray()
        async for chunk in request.stream():
            if len(body) + len(chunk) > _MOST_BYTES:
                problem = f"The files are over the limit of {MAX_FILE_BYTES >> 20} MB."
                return PlainTextResponse(problem, 413, _HEADERS)
            body += chunk
        try:
            line = json.dumps(json.loads(body)).encode()
        except (ValueError, RecursionError):
            return PlainTextResponse("A request is JSON.", 400, _HEADERS)
        workers.warm_up()
        return StreamingResponse(workers.answer(line), 200, _HEADERS, "application/x-ndjson")

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[None]:
        workers.warm_up()
        yield
        await workers.close()

    return Starlette(routes=[Route("/", respond, methods=["GET", "POST"])], lifespan=lifespan)
