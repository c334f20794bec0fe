"""The room's password, and the tickets that browsers keep once they have given it."""

import asyncio
import hashlib
import hmac
import re
import secrets
import time
import unicodedata
from concurrent.futures import ThreadPoolExecutor

TICKET_DAYS = 30
_TICKET = re.compile(r"([0-9a-f]{32})\.([0-9]{1,12})\.[0-9a-f]{64}")


class Password:
    """A ticket is "salt.expiry.signature", signed with a key made from the password and the salt.

    So a restarted server knows its tickets again, and a stolen one costs a scrypt for each guess.
    """

    def __init__(self, text: str) -> None:
        self._secret = _as_typed(text)
        self._salt = secrets.token_hex(16)
        self._keys: dict[str, bytes] = {}
        # One thread, so that made-up tickets can take no more than a core.
        self._deriving = ThreadPoolExecutor(1)

    def matches(self, guess: str) -> bool:
        # Digests, so that the time does not tell the length either.
        ours, theirs = (hashlib.sha256(one).digest() for one in (self._secret, _as_typed(guess)))
        return hmac.compare_digest(ours, theirs)

    async def new_ticket(self) -> str:
        key = self._keys[self._salt] = await self._key(self._salt)
        return _signed(key, self._salt, int(time.time()) + TICKET_DAYS * 86_400)

    def knows(self, ticket: str) -> bool:
        """At once, and so only for the salts that `recognises` or `new_ticket` has seen."""
        key = self._keys.get(ticket.partition(".")[0])
        return key is not None and _is_valid(key, ticket)

    async def recognises(self, ticket: str) -> bool:
        """Also a ticket from before a restart."""
        if not (parts := _TICKET.fullmatch(ticket)):
            return False
        key = await self._key(parts[1])
        if _is_valid(key, ticket):
            self._keys[parts[1]] = key
        return self.knows(ticket)

    async def _key(self, salt: str) -> bytes:
        def derive() -> bytes:
            # A whole class may have queued for the same key.
            return self._keys.get(salt) or hashlib.scrypt(
                self._secret, salt=salt.encode(), n=2**15, r=8, p=1, maxmem=2**26
            )

        if salt in self._keys:
            return self._keys[salt]
        return await asyncio.wrap_future(self._deriving.submit(derive))


def _as_typed(text: str) -> bytes:
    """Keyboards differ in how they compose accents, and a password field takes no line break."""
    line = re.sub(r"[\r\n]", "", text)
    return unicodedata.normalize("NFC", line).encode("utf-8", "replace")


def _signed(key: bytes, salt: str, expiry: int) -> str:
    return f"{salt}.{expiry}.{hmac.digest(key, b'%d' % expiry, 'sha256').hex()}"


def _is_valid(key: bytes, ticket: str) -> bool:
    parts = _TICKET.fullmatch(ticket)
    if parts is None or int(parts[2]) < time.time():
        return False
    return hmac.compare_digest(ticket, _signed(key, parts[1], int(parts[2])))
