"""One request to a chat server. The key goes to that address alone, and into no message."""

from __future__ import annotations

import ipaddress
import json
import os
import re
import time
from http.client import HTTPException, HTTPResponse
from typing import Any, NoReturn
from urllib.error import HTTPError, URLError
from urllib.parse import urlsplit
from urllib.request import HTTPRedirectHandler, ProxyHandler, Request, build_opener

from understanding.errors import StoryproofError

KEY = "STORYPROOF_API_KEY"
ENDPOINT = "/chat/completions"
TIMEOUT_SECONDS = 120
LARGEST_REPLY, MOST_TOKENS, LONGEST_CAUSE = 2**20, 1024, 200


def is_address(name: str) -> bool:
    return bool(re.match(r"[a-z][a-z0-9+.-]*://", name.strip(), re.IGNORECASE))


class _NoRedirects(HTTPRedirectHandler):
    def redirect_request(self, *_: object, **__: object) -> None:
        return None


class Server:
    """`name` has the host and the model, and nothing else of the address.

    >>> server = Server("http://localhost:8080", "tiny")
    >>> server.address, server.name, server.is_local
    ('http://localhost:8080/v1/chat/completions', 'tiny at localhost:8080', True)
    """

    def __init__(self, address: str, model: str = "") -> None:
        try:
            parts = urlsplit(address.strip())
            host, _ = parts.hostname, parts.port
        except ValueError as error:
            raise StoryproofError("the server's address has a bad host or port") from error
        if parts.scheme not in ("http", "https") or not host:
            raise StoryproofError("a server's address is http:// or https:// and then a host")
        if "@" in parts.netloc:
            raise StoryproofError(f"put the server's key in {KEY}, and not in its address")
        path = (parts.path.rstrip("/") or "/v1").removesuffix(ENDPOINT) + ENDPOINT
        self.address = parts._replace(path=path, fragment="").geturl()
        self.host, self.is_local, self._model = parts.netloc, _is_loopback(host), model
        self.name = f"{model or 'a model'} at {self.host}"

    def complete(self, system: str, user: str) -> str:
        """What the model replies. Raises `StoryproofError` with the cause if it does not."""
        messages = [{"role": "system", "content": system}, {"role": "user", "content": user}]
        body = {"messages": messages, "temperature": 0, "seed": 0, "max_tokens": MOST_TOKENS}
        reply = self._post(body | ({"model": self._model} if self._model else {}))
        try:
            choice = json.loads(reply)["choices"][0]
            text, refusal = (choice["message"].get(name) for name in ("content", "refusal"))
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
            raise self._failure("sent a reply that is not a chat completion") from error
        if refusal or choice.get("finish_reason") == "content_filter":
            raise self._failure("refused to answer", str(refusal or ""))
        if choice.get("finish_reason") == "length":
            raise self._failure(f"had not finished its reply after {MOST_TOKENS} tokens")
        if not isinstance(text, str):
            raise self._failure("sent a reply with no text")
        return _without_key(text)

    def _post(self, body: dict[str, Any]) -> bytes:
        key, headers = os.environ.get(KEY, "").strip(), {"Content-Type": "application/json"}
        if not (key.isascii() and key.isprintable()):
            raise StoryproofError(f"{KEY} has a character that no key has")
        headers |= {"Authorization": f"Bearer {key}"} if key else {}
        opener = build_opener(_NoRedirects, ProxyHandler({} if self.is_local else None))
        deadline = time.monotonic() + TIMEOUT_SECONDS
        try:
            request = Request(self.address, json.dumps(body).encode(), headers)
            with opener.open(request, timeout=TIMEOUT_SECONDS) as response:
                return self._read(response, deadline)
        except HTTPError as error:
            with error:
                self._refuse(error)
        except (OSError, HTTPException, ValueError) as error:
            cause = error.reason if isinstance(error, URLError) else error
            if isinstance(cause, TimeoutError):
                raise self._failure(f"did not answer within {TIMEOUT_SECONDS} s") from None
            said = getattr(cause, "strerror", "") or type(cause).__name__
            raise self._failure("could not be reached", said) from None

    def _read(self, response: HTTPResponse, deadline: float) -> bytes:
        data = b""
        while more := response.read1(LARGEST_REPLY):
            data += more
            if time.monotonic() > deadline:
                raise TimeoutError
            if len(data) > LARGEST_REPLY:
                raise self._failure(f"sent a reply of more than {LARGEST_REPLY >> 20} MB")
        return data

    def _refuse(self, error: HTTPError) -> NoReturn:
        status = error.code
        if 300 <= status < 400:
            raise self._failure(f"sent a redirect ({status}), which is not followed") from None
        if status in (401, 403):
            raise self._failure(f"refused the request ({status}); check {KEY}") from None
        try:
            found = json.loads(error.read(LARGEST_REPLY))["error"]
            cause = str(found["message"] if isinstance(found, dict) else found)
        except (OSError, HTTPException, ValueError, LookupError, TypeError, RecursionError):
            cause = ""
        raise self._failure(f"refused the request ({status})", cause) from None

    def _failure(self, what: str, cause: str = "") -> StoryproofError:
        cause = " ".join(_without_key(cause).split())[:LONGEST_CAUSE]
        return StoryproofError(f"{self.host} {what}{f': {cause}' * bool(cause)}")


def _without_key(text: str) -> str:
    key = os.environ.get(KEY, "").strip()
    return text.replace(key, "***") if key else text


def _is_loopback(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host.rstrip(".") == "localhost"
    return address.is_loopback or address.is_unspecified
