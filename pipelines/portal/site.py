"""The pages. All lie side by side and link relatively, so the site works under any address that a proxy gives it."""

import asyncio
import logging
import pickle
import secrets
import tempfile
from collections import defaultdict
from collections.abc import Awaitable, Callable
from contextlib import AbstractAsyncContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

from pipelines.portal import access, draft, published
from pipelines.portal.deliveries import Deliveries
from pipelines.portal.invitations import Invitations
from pipelines.portal.isolation import apart
from pipelines.portal.limits import MB, NOT_FOUND, Limits, Refusal, Turnstile
from pipelines.portal.uploads import Drafts, Held, receive_files
from pipelines.portal.visit import Visit, download
from pipelines.reports.vocabulary import METHOD_NAME
from pipelines.resources.data_folder import DataFolder
from pipelines.tables.catalog import all_forms

T = TypeVar("T")
log = logging.getLogger(__name__)
_REFUSALS_KEPT = 1000


class Portal:
    def __init__(self, folder: DataFolder, links_only: bool, limits: Limits) -> None:
        self.folder, self.links_only, self.limits = folder, links_only, limits
        self.invitations, self.drafts, self.turnstile = Invitations(folder), Drafts(limits), Turnstile(limits)
        self._workers = asyncio.Semaphore(limits.workers)
        self._turns: dict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._refusals: dict[str, tuple[Any, ...]] = {}

    async def _job(self, visit: Visit, job: Callable[[], T]) -> T:
        """A link has one worker at a time, so that its queue holds up nobody else."""
        turn: AbstractAsyncContextManager = self._turns[visit.caller] if visit.invitation else nullcontext()
        async with turn, self._workers:
            return await run_in_threadpool(apart, job, self.limits)

    async def _counted_job(self, visit: Visit, job: Callable[[], T]) -> T:
        with self.turnstile.admit(visit.caller):
            return await self._job(visit, job)

    async def home(self, visit: Visit) -> Response:
        own: dict[str, Any] = {}
        if invitation := visit.invitation:
            deliveries = Deliveries(self.folder, invitation)
            async with self._turns[visit.caller]:
                standing = await run_in_threadpool(published.standing, self.folder, invitation)
            own = {"receipts": deliveries.receipts(), "current": deliveries.current(), "standing": standing}
        forms = [form for kind, form in all_forms().items() if not invitation or kind in invitation.forms]
        methods = {option.code: visit.say(option.en, option.lv) for option in METHOD_NAME.options}
        return visit.page("home", forms=forms, methods=methods, megabytes=self.limits.upload_bytes / MB, **own)

    async def form(self, visit: Visit) -> Response:
        if (kind := visit.asked("kind")) not in all_forms():
            raise Refusal(*NOT_FOUND)
        names = visit.invitation.names if visit.invitation else ()
        job = partial(draft.blank_form, self.folder, kind, names[0] if len(names) == 1 else None)
        return download(await self._counted_job(visit, job), kind, "xlsx")

    async def check(self, visit: Visit) -> Response:
        with self.turnstile.admit(visit.caller), tempfile.TemporaryDirectory(prefix="lv-emissions-upload-") as name:
            await receive_files(visit.request, upload := Path(name), self.limits)
            found = await self._job(visit, partial(draft.check, self.folder, upload, visit.invitation))
            can_be_handed_in = visit.invitation and not found.obstacles
            files = {name: (upload / name).read_bytes() for name in found.covers} if can_be_handed_in else {}
        self.drafts.add(held := Held(visit.holder, found, files, sum(map(len, [pickle.dumps(found), *files.values()]))))
        return visit.redirect("draft", id=held.id)

    async def draft(self, visit: Visit) -> Response:
        held = self.drafts.get(visit.asked("id"), visit.holder)
        return visit.page("draft", held=held, draft=held.draft, minutes=round(self.limits.draft_seconds / 60))

    async def draft_report(self, visit: Visit) -> Response:
        part = "xlsx" if visit.asked("part") == "xlsx" else "html"
        for report in self.drafts.get(visit.asked("id"), visit.holder).draft.reports[visit.language]:
            if report.stem == visit.asked("of"):
                content = await self._counted_job(visit, partial(draft.as_file, report.document, part))
                return download(content, f"{visit.say('draft', 'melnraksts')}-{report.stem}", part)
        raise Refusal(*NOT_FOUND)

    async def hand_in(self, visit: Visit) -> Response:
        deliveries, held = Deliveries(self.folder, visit.invited), self.drafts.get(visit.asked("id"), visit.holder)
        async with self._turns[visit.caller]:  # A second click finds the first one's receipt.
            if held.receipt is None:
                if not held.files:
                    raise Refusal(403, "This file cannot be handed in.", "Šo failu nevar iesniegt.")
                found = held.draft
                arguments = held.files, found.covers, found.beside, found.replaced, self.limits.kept_bytes
                held.receipt = (await run_in_threadpool(deliveries.hand_in, *arguments)).number
                log.info("%s handed in receipt %d", visit.caller, held.receipt)
        return visit.redirect("receipt", number=held.receipt)

    async def receipt(self, visit: Visit) -> Response:
        deliveries = Deliveries(self.folder, visit.invited)
        for receipt in deliveries.receipts():
            if str(receipt.number) == visit.asked("number"):
                return visit.page("receipt", receipt=receipt, current=deliveries.current())
        raise Refusal(*NOT_FOUND)

    async def withdraw(self, visit: Visit) -> Response:
        await run_in_threadpool(Deliveries(self.folder, visit.invited).withdraw, visit.asked("number"))
        return visit.redirect("receipt", number=visit.asked("number"))

    async def report(self, visit: Visit) -> Response:
        stem, part = visit.asked("of"), visit.asked("part") or "html"
        job = partial(published.own_report, self.folder, visit.invited, stem, part, visit.language)
        return download(await self._counted_job(visit, job), stem, part)

    async def leave(self, visit: Visit) -> Response:
        response = Visit(visit.request).page("left")
        response.delete_cookie(access.COOKIE, path="")
        return response

    def _enter(self, visit: Visit) -> Response:
        """The key moves to a cookie, and so out of the address bar and of every later request's address."""
        if self.invitations.opened_by(visit.asked("key")) is None:
            raise Refusal(*access.BAD_LINK)
        access.store_keys(visit.request, response := visit.redirect(), self.invitations, visit.asked("key"))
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

    async def answer(self, handler: Callable[[Visit], Awaitable[Response]], request: Request) -> Response:
        """Every request passes through here."""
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
            access.store_keys(visit.request, response, self.invitations)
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


async def _unknown(visit: Visit) -> Response:
    raise Refusal(*NOT_FOUND)


def application(folder: DataFolder, links_only: bool = False, limits: Limits | None = None) -> Starlette:
    portal = Portal(folder, links_only, limits or Limits())
    pages = [
        ("GET", "/", portal.home),
        ("GET", "/form", portal.form),
        ("POST", "/check", portal.check),
        ("GET", "/draft", portal.draft),
        ("GET", "/draft-report", portal.draft_report),
        ("POST", "/hand-in", portal.hand_in),
        ("GET", "/receipt", portal.receipt),
        ("POST", "/withdraw", portal.withdraw),
        ("GET", "/report", portal.report),
        ("POST", "/leave", portal.leave),
    ]
    routes = [Route(path, partial(portal.answer, handler), methods=[method]) for method, path, handler in pages]
    return Starlette(routes=[*routes, Route("/{rest:path}", partial(portal.answer, _unknown), methods=["GET", "POST"])])
