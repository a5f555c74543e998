"""The portal as submitters meet it: a real server, and uploads over HTTP."""

import html
import re
import shutil
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from urllib.parse import urljoin

from pipelines.benchmark.bench import Bench, time_first_run
from pipelines.benchmark.figures import Fact, Figure
from pipelines.benchmark.processes import Failed, Timing
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import open_read_only
from pipelines.tables.shipped import PACKAGE, shipped

AT_ONCE = 20
_BOUNDARY = "lv-emissions-benchmark"
_WITH_A_QUESTION = b"organization,year,use,carrier,amount,unit,korekcija\nA,2024,transport,diesel,900,l,0.5\n"
_OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextmanager
def _serve(folder: DataFolder) -> Iterator[str]:
    line = [sys.executable, "-m", "pipelines.cli", "portal", "--port", "0", "--data", str(folder.root)]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=PACKAGE.parent) as server:
        try:
            assert server.stdout
            if not (found := re.search(r"http://\S+", server.stdout.readline().decode())):
                raise Failed("The portal did not start.")
            yield found[0]
        finally:
            server.terminate()


def _make_upload(address: str, name: str, content: bytes) -> urllib.request.Request:
    head = f'--{_BOUNDARY}\r\nContent-Disposition: form-data; name="files"; filename="{name}"\r\n\r\n'
    body = head.encode() + content + f"\r\n--{_BOUNDARY}--\r\n".encode()
    headers = {"Content-Type": f"multipart/form-data; boundary={_BOUNDARY}"}
    return urllib.request.Request(f"{address}check?lang=en", body, headers)


def _time_page(request: urllib.request.Request | str) -> Timing:
    """Time a request until the page that it leads to has arrived, which is the output."""
    started = time.perf_counter()
    with _OPENER.open(request) as answer:
        page = answer.read().decode()
    return Timing(time.perf_counter() - started, output=page)


def _find_address(address: str, page: Timing, path: str) -> str:
    if (link := re.search(rf'"(\./{path}\?[^"]*)"', page.output)) is None:
        raise Failed(f"The portal's draft offers no {path}.")
    return urljoin(address, html.unescape(link[1]))


def _time_draft(address: str, file: Path) -> Timing:
    """Time from the upload until all of the draft report has arrived, which is the output."""
    checked = _time_page(_make_upload(address, "form.xlsx", file.read_bytes()))
    report = _time_page(_find_address(address, checked, "draft-report"))
    return Timing(checked.seconds + report.seconds, output=report.output)


def _read_name_and_total(report: str) -> tuple[str, float]:
    name, total = (re.findall(pattern, report)[0] for pattern in (r"<h1>(.*?)</h1>", r"<dd><b>([\d,.]+)"))
    return html.unescape(name), float(total.replace(",", ""))


def measure_portal(bench: Bench) -> Iterator[Figure | Fact]:
    senders = bench.make_folder("workbooks", max(2, round(AT_ONCE * min(1, bench.scale))))
    time_first_run(senders)
    with open_read_only(senders.database) as db:
        totals = "select files, entity, co2e_t from emission_totals join submissions using (method, entity, year)"
        published = db.execute(f"{totals} where method = 'waste' and scenario = 'actual'").fetchall()
    files = [senders.inbox / file for file, _, _ in published]

    demo, rerun = (DataFolder(bench.root / name) for name in ("portal", "portal-run"))
    for folder in (demo, rerun):
        shutil.copytree(shipped("data", "examples"), folder.inbox)
    time_first_run(demo)
    with _serve(demo) as address, ThreadPoolExecutor(len(files)) as pool:
        ours, plain = bench.time_in_turns(partial(_time_draft, address, files[0]), partial(time_first_run, rerun))
        upload = _make_upload(address, "fuel.csv", _WITH_A_QUESTION)
        answer = urllib.request.Request(_find_address(address, _time_page(upload), "answer"), b"")
        answered, uploaded = bench.time_in_turns(partial(_time_page, answer), partial(_time_page, upload))
        drafts = list(pool.map(partial(_time_draft, address), files))
    yield Figure("Upload of a waste form to its draft report", ours, "a plain run of the demo", plain, at_most=0.5)
    yield Figure("  An answer to its new draft", answered, "the upload that raised the question", uploaded, at_most=1.1)
    shown = (_read_name_and_total(draft.output) for draft in drafts)
    # A provisional total shows three digits.
    right = all(
        name == entity and abs(total / co2e_t - 1) < 0.005
        for (name, total), (_, entity, co2e_t) in zip(shown, published, strict=True)
    )
    slowest = Timing(max(draft.seconds for draft in drafts))
    yield Fact(f"  {len(files)} uploads at once, the last", slowest, "each has its published total", right)
