"""The site. Its pages lie side by side and link relatively, so it works under any address that a proxy gives it."""

import logging
import secrets
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

from pipelines.portal import access
from pipelines.portal.invitations import Invitations
from pipelines.portal.limits import NOT_FOUND, Limits, Refusal
from pipelines.portal.pages import Pages
from pipelines.portal.visit import Visit
from pipelines.resources.data_folder import DataFolder

log = logging.getLogger(__name__)
_REFUSALS_KEPT = 1000


class Entrance:
    """Every request passes through here."""

    def __init__(self, folder: DataFolder, links_only: bool, limits: Limits) -> None:
        self.invitations, self.links_only, self.limits = Invitations(folder), links_only, limits
        self._refusals: dict[str, tuple[Any, ...]] = {}

    def _enter(self, visit: Visit) -> Response:
        """The key moves to a cookie, and so out of the address bar and of every later request's address."""
        if self.invitations.opened_by(visit.asked("key")) is None:
            raise Refusal(*access.BAD_LINK)
        access.store_key(visit.request, response := visit.redirect(), self.invitations, visit.asked("key"))
        return response

    async def _admitted(self, visit: Visit, handler: Callable[[Visit], Awaitable[Response]]) -> Response:
        if visit.asked("key"):
            return self._enter(visit)
        try:
            visit.invitation = access.identify_caller(visit.request, self.invitations, self.links_only)
        finally:
            if refusal := self._refusals.get(visit.asked("why")):  # Asked for again, in the other language.
                raise Refusal(*refusal)
        if visit.request.method == "POST":
            access.refuse_other_sites(visit.request)
        return await handler(visit)

    async def respond(self, handler: Callable[[Visit], Awaitable[Response]], request: Request) -> Response:
        visit = Visit(request)
        try:
            response = await self._admitted(visit, handler)
        except Exception as error:
            response = self._refuse(visit, self._as_refusal(error))
        response.headers.update(access.HEADERS)
        log.info("%s %s %d %s", request.method, handler.__name__, response.status_code, visit.caller)
        return response

    def _refuse(self, visit: Visit, refusal: Refusal) -> Response:
        """Show the refusal, and remember it for its page's link to the other language."""
        self._refusals[why := secrets.token_urlsafe(12)] = refusal.args
        if len(self._refusals) > _REFUSALS_KEPT:
            del self._refusals[next(iter(self._refusals))]
        response = visit.page("refusal", refusal.status, reason=visit.say(refusal.en, refusal.lv), why=why)
        if refusal.args == access.BAD_LINK and not visit.asked("key"):
            access.drop_dead_cookie(visit.request, response, self.invitations)
        return response

    def _as_refusal(self, error: Exception) -> Refusal:
        if isinstance(error, Refusal):
            return error
        if isinstance(error, HTTPException | ClientDisconnect):
            en = f"The upload was incomplete, or had more than {self.limits.files} files. Try again."
            return Refusal(400, en, f"Augšupielāde nav pilnīga, vai tajā ir vairāk nekā {self.limits.files} failu.")
        log.error("A request failed", exc_info=error)
        en = "The portal has a fault. Try again later, or contact the agency."
        return Refusal(500, en, "Portāla darbībā ir kļūme. Mēģiniet vēlāk vai sazinieties ar iestādi.")


async def _leave(visit: Visit) -> Response:
    response = Visit(visit.request).page("left")
    response.delete_cookie(access.COOKIE, path="")
    return response


async def _unknown(visit: Visit) -> Response:
    raise Refusal(*NOT_FOUND)


def application(folder: DataFolder, links_only: bool = False, limits: Limits | None = None) -> Starlette:
    entrance, pages = Entrance(folder, links_only, limits := limits or Limits()), Pages(folder, limits)
    handlers = [
        ("GET", "/", pages.home),
        ("GET", "/form", pages.form),
        ("POST", "/check", pages.check),
        ("GET", "/draft", pages.draft),
        ("GET", "/draft-report", pages.draft_report),
        ("POST", "/choose", pages.choose),
        ("POST", "/answer", pages.answer),
        ("POST", "/hand-in", pages.hand_in),
        ("GET", "/receipt", pages.receipt),
        ("GET", "/file", pages.file),
        ("POST", "/check-again", pages.check_again),
        ("POST", "/withdraw", pages.withdraw),
        ("GET", "/year", pages.year),
        ("POST", "/amend", pages.amend),
        ("GET", "/report", pages.report),
        ("POST", "/leave", _leave),
    ]
    routes = [Route(path, partial(entrance.respond, handler), methods=[method]) for method, path, handler in handlers]
    unknown = Route("/{rest:path}", partial(entrance.respond, _unknown), methods=["GET", "POST"])
    return Starlette(routes=[*routes, unknown])
