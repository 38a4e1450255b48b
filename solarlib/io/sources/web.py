"""One HTTP request, with a timeout, a limited number of retries, and a clear error."""

import json
import os
from time import sleep

import requests

from solarlib.errors import SolarlibError
from solarlib.io.sources.services import Request, Service
from solarlib.version import __version__

TIMEOUT = 60.0
"""Seconds for which a server may stay silent."""

PAUSES = (1.0, 2.0, 4.0, 8.0)
"""Seconds before each new attempt, unless the server asks for longer."""

LONGEST_PAUSE = 60.0
BUSY = (429, 500, 502, 503, 504, 529)
"""The HTTP statuses that are worth another attempt. PVGIS sends 529 when it is overloaded."""

MAX_BYTES = 50 * 2**20
"""A year of hourly data is about 2 MiB."""


def get(session: requests.Session, service: Service, request: Request) -> str | None:
    """The reply as the text of a provider's file, or None if an archive has no such file."""
    try:
        status, reply = _ask(session, _address(service, request), request)
    except requests.RequestException as error:
        problem = "gave no complete reply"
        if isinstance(error, requests.Timeout):
            problem = f"did not answer within {TIMEOUT:g} s"
        raise SolarlibError(
            f"{service.name} {problem} ({type(error).__name__}); check the internet connection "
            "and try again, which resumes the download"
        ) from None
    if status == 404 and service.is_archive:
        return None
    if status in BUSY:
        raise SolarlibError(
            f"{service.name} is busy or out of order (HTTP {status} after {len(PAUSES) + 1} "
            "attempts); try again later, which resumes the download"
        )
    if status != 200:
        raise SolarlibError(f"{service.name} refused the request (HTTP {status}){_reason(reply)}")
    try:
        return service.as_file(reply)
    except (ValueError, KeyError, TypeError, AttributeError):
        if reply.lstrip().startswith("<"):
            raise SolarlibError(
                f"a web page came back in place of data from {service.name}; "
                "a firewall or a login page may be blocking the request"
            ) from None
        raise SolarlibError(
            f"the reply from {service.name} is incomplete or not in the expected format"
            f"{_reason(reply)}; try again later"
        ) from None


def _address(service: Service, request: Request) -> str:
    base = os.environ.get(service.variable) or service.url
    if not base.lower().startswith(("http://", "https://")):
        raise SolarlibError(
            f"it is not in the cache, and {service.variable} is not a web address but {base!r}"
        )
    return f"{base.rstrip('/')}/{request.path}" if request.path else base


def _ask(session: requests.Session, url: str, request: Request) -> tuple[int, str]:
    """The status and text of the first reply that is not "busy", or else of the last one."""
    pauses, has_failed = list(PAUSES), False
    headers = {"User-Agent": f"solarlib/{__version__}"}
    while True:
        wanted = ""
        try:
            with session.get(
                url, params=request.query, headers=headers, timeout=TIMEOUT, stream=True
            ) as response:
                if response.status_code not in BUSY or not pauses:
                    return response.status_code, _text(response)
                wanted = response.headers.get("Retry-After", "")
        except requests.RequestException:
            # A broken connection gets one more attempt. More would only delay a user offline.
            if has_failed or not pauses:
                raise
            has_failed = True
        sleep(min(max(pauses.pop(0), int(wanted) if wanted.isdecimal() else 0), LONGEST_PAUSE))


def _text(response: requests.Response) -> str:
    body = bytearray()
    for piece in response.iter_content(2**16):
        body += piece
        if len(body) > MAX_BYTES:
            raise SolarlibError(f"the reply is larger than the limit of {MAX_BYTES >> 20} MiB")
    return body.decode("utf-8-sig", errors="replace")


def _reason(reply: str) -> str:
    """The service's own explanation, as the end of a message, if its JSON reply has one."""
    try:
        content = json.loads(reply)
        reason = content.get("message") or content.get("messages") or content.get("detail")
    except (ValueError, AttributeError):
        return ""
    reasons = reason if isinstance(reason, list) else [reason]
    text = " ".join(str(r.get("msg", r) if isinstance(r, dict) else r) for r in reasons if r)
    return f": {' '.join(text.split())[:400]}" if text else ""
