"""What each page and button does, once the caller is admitted."""

import asyncio
import logging
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractAsyncContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import TypeVar

from starlette.concurrency import run_in_threadpool
from starlette.responses import Response

from pipelines.portal import draft, published, year
from pipelines.portal.choices import Choice
from pipelines.portal.deliveries import Deliveries, History, Receipt
from pipelines.portal.draft import Draft
from pipelines.portal.instructions import Question
from pipelines.portal.invitations import list_offered_forms
from pipelines.portal.isolation import apart
from pipelines.portal.limits import MB, NOT_FOUND, Limits, Refusal, Turnstile
from pipelines.portal.uploads import Drafts, Held, receive_files
from pipelines.portal.visit import Visit, attach, download
from pipelines.portal.year import Progress, YearPage
from pipelines.reports.vocabulary import METHOD_NAME
from pipelines.resources.data_folder import DataFolder

T = TypeVar("T")
log = logging.getLogger(__name__)


def _pick(options: Sequence[T], asked: str) -> int:
    """Read the position of one of the options that a page offered."""
    if asked not in map(str, range(len(options))):
        raise Refusal(*NOT_FOUND)
    return int(asked)


def _decide(visit: Visit, offered: Iterable[Question]) -> Question:
    """Give the asked answer to one of the questions that a page offered. No answer opens the question again."""
    for question in offered:
        if question.id == visit.asked("question") and not question.by_staff:
            return question.decide(_pick(question.answers, visit.asked("answer")) if visit.asked("answer") else None)
    raise Refusal(*NOT_FOUND)


class Pages:
    def __init__(self, folder: DataFolder, limits: Limits) -> None:
        self.folder, self.limits = folder, limits
        self.drafts, self.turnstile = Drafts(limits), Turnstile(limits)
        self._workers = asyncio.Semaphore(limits.workers)
        self._turns: dict[str, asyncio.Lock] = defaultdict(asyncio.Lock)

    async def _job(self, visit: Visit, job: Callable[[], T]) -> T:
        """A link has one worker at a time, so that its queue holds up nobody else."""
        turn: AbstractAsyncContextManager = self._turns[visit.caller] if visit.invitation else nullcontext()
        async with turn, self._workers:
            return await run_in_threadpool(apart, job, self.limits)

    async def _counted_job(self, visit: Visit, job: Callable[[], T]) -> T:
        with self.turnstile.admit(visit.caller):
            return await self._job(visit, job)

    async def _read_progress(self, visit: Visit) -> Progress:
        async with self._turns[visit.caller]:
            standing = await run_in_threadpool(published.read_standing, self.folder, visit.invited)
            return Progress(visit.invited, Deliveries(self.folder, visit.invited).read(), standing)

    async def home(self, visit: Visit) -> Response:
        progress = await self._read_progress(visit) if visit.invitation else None
        forms = [form for form in list_offered_forms().values() if not progress or form.kind in visit.invited.forms]
        methods = {option.code: visit.say(option.en, option.lv) for option in METHOD_NAME.options}
        megabytes = self.limits.upload_bytes / MB
        return visit.page("home", forms=forms, methods=methods, megabytes=megabytes, progress=progress)

    async def form(self, visit: Visit) -> Response:
        if (kind := visit.asked("kind")) not in list_offered_forms():
            raise Refusal(*NOT_FOUND)
        names = visit.invitation.names if visit.invitation else ()
        job = partial(draft.blank_form, self.folder, kind, names[0] if len(names) == 1 else None)
        return download(await self._counted_job(visit, job), kind, "xlsx")

    async def _check(
        self,
        visit: Visit,
        files: Mapping[str, bytes] | None,
        decided: Sequence[Question] | None = None,
        wanted: Choice | None = None,
    ) -> Response:
        """Check these files, or else the request's, and lead to their draft. An earlier draft stays as it was shown."""
        with self.turnstile.admit(visit.caller), tempfile.TemporaryDirectory(prefix="lv-emissions-upload-") as name:
            upload = Path(name)
            if files is None:
                await receive_files(visit.request, upload, self.limits)
            for file, content in (files or {}).items():
                (upload / file).write_bytes(content)
            found = await self._job(visit, partial(draft.check, self.folder, upload, visit.invitation, decided, wanted))
            held = Held(visit.holder, found, {file: (upload / file).read_bytes() for file in found.parcel.covers})
        self.drafts.add(held)
        return visit.redirect("draft", id=held.id)

    async def check(self, visit: Visit) -> Response:
        return await self._check(visit, None)

    def _get_draft(self, visit: Visit) -> Held[Draft]:
        return self.drafts.get(visit.asked("id"), visit.holder, Draft)

    async def draft(self, visit: Visit) -> Response:
        held = self._get_draft(visit)
        return visit.page("draft", held=held, draft=held.page, minutes=round(self.limits.draft_seconds / 60))

    async def draft_report(self, visit: Visit) -> Response:
        part = visit.asked("part")
        for report in self._get_draft(visit).page.reports[visit.language]:
            if report.stem == visit.asked("of"):
                job = partial(published.render, report.document, part, visit.list_ways_out())
                content = await self._counted_job(visit, job)
                return download(content, f"{visit.say('draft', 'melnraksts')}-{report.stem}", part)
        raise Refusal(*NOT_FOUND)

    async def choose(self, visit: Visit) -> Response:
        found = (held := self._get_draft(visit)).page
        wanted = found.offers[_pick(found.offers, visit.asked("choice"))].choice
        return await self._check(visit, held.files, found.parcel.instructions.decided, wanted)

    async def answer(self, visit: Visit) -> Response:
        found = (held := self._get_draft(visit)).page
        instructions = found.parcel.instructions
        question = _decide(visit, [*instructions.decided, *(one.question for one in found.findings.questions)])
        wanted = found.offers[found.chosen].choice if found.chosen else None
        return await self._check(visit, held.files, instructions.add_decision(question).decided, wanted)

    async def hand_in(self, visit: Visit) -> Response:
        deliveries, held = Deliveries(self.folder, visit.invited), self._get_draft(visit)
        async with self._turns[visit.caller]:  # A second click finds the first one's receipt.
            if held.receipt is None:
                if held.page.obstacles:
                    raise Refusal(403, "This file cannot be handed in.", "Šo failu nevar iesniegt.")
                arguments = held.files, held.page.parcel, self.limits.kept_bytes
                held.receipt = (await run_in_threadpool(deliveries.hand_in, *arguments)).number
                log.info("%s handed in receipt %d", visit.caller, held.receipt)
        return visit.redirect("receipt", number=held.receipt)

    def _find_receipt(self, visit: Visit, history: History) -> Receipt:
        if (receipt := history.find(visit.asked("number"))) is None:
            raise Refusal(*NOT_FOUND)
        return receipt

    async def receipt(self, visit: Visit) -> Response:
        progress = await self._read_progress(visit)
        return visit.page("receipt", receipt=self._find_receipt(visit, progress.history), progress=progress)

    async def file(self, visit: Visit) -> Response:
        deliveries = Deliveries(self.folder, visit.invited)
        files = self._find_receipt(visit, deliveries.read()).files
        file = files[_pick(files, visit.asked("file"))]
        with self.turnstile.admit(visit.caller):
            return attach(await run_in_threadpool(deliveries.read_copy, file), file.name)

    async def check_again(self, visit: Visit) -> Response:
        """Check the files of a receipt that no longer count, so that they can be handed in again."""
        history = (deliveries := Deliveries(self.folder, visit.invited)).read()
        receipt = self._find_receipt(visit, history)
        files = {file.name: await run_in_threadpool(deliveries.read_copy, file) for file in receipt.files}
        return await self._check(visit, files)

    async def withdraw(self, visit: Visit) -> Response:
        deliveries = Deliveries(self.folder, visit.invited)
        await run_in_threadpool(deliveries.withdraw, visit.asked("number"), self.limits.kept_bytes)
        return visit.redirect("receipt", number=visit.asked("number"))

    async def year(self, visit: Visit) -> Response:
        years = {str(one or ""): one for one in (await self._read_progress(visit)).list_years()}
        if visit.asked("year") not in years:
            raise Refusal(*NOT_FOUND)
        job = partial(year.sum_up, self.folder, visit.invited, years[visit.asked("year")])
        self.drafts.add(held := Held(visit.holder, await self._counted_job(visit, job)))
        return visit.page("year", held=held, found=held.page, progress=held.page.progress)

    async def amend(self, visit: Visit) -> Response:
        """Keep an answer about files that are already handed in."""
        found = self.drafts.get(visit.asked("id"), visit.holder, YearPage).page
        receipt = self._find_receipt(visit, history := found.progress.history)
        folder = f"{visit.invited.folder}/{receipt.number}/"
        asked = (one.question for one in found.findings.questions if one.file.startswith(folder))
        question = _decide(visit, [*receipt.instructions.decided, *asked])
        await self._counted_job(visit, partial(year.try_answer, self.folder, visit.invited, receipt.number, question))
        await run_in_threadpool(Deliveries(self.folder, visit.invited).amend, receipt.number, question, history.state)
        log.info("%s answered question %s on receipt %d", visit.caller, question.id, receipt.number)
        return visit.redirect("year", year=found.year or "")

    async def report(self, visit: Visit) -> Response:
        stem, part = visit.asked("of"), visit.asked("part") or "html"
        arguments = self.folder, visit.invited, stem, part, visit.language, visit.list_ways_out()
        return download(await self._counted_job(visit, partial(published.render_own_report, *arguments)), stem, part)
