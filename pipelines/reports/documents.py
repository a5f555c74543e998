"""The three kinds of document: an entity's report, a rejected submitter's problems, and the overview."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from pipelines.reports import basis, factors, problems
from pipelines.reports.changes import changes
from pipelines.reports.composer import Composer, grouped
from pipelines.reports.document import Block, Cell, Document, Figure, Grid, Headline, Note, Section
from pipelines.reports.method_report import MethodReport, find_report
from pipelines.reports.reader import Reader, Row
from pipelines.reports.subjects import Subject
from pipelines.reports.sums import list_sums
from pipelines.reports.tasks import Status, show_status
from pipelines.reports.totals import about_ranges, show_drivers, warn_of_unused_ranges
from pipelines.reports.vocabulary import APPENDIX, BASIS, METHOD_NAME, WARNINGS
from pipelines.tables.common import ENTITY, FACTORS, PROBLEMS
from pipelines.tables.invitations import INVITED


def _name_method(c: Composer, method: str, blocks: Iterable[Block]) -> Iterator[Block]:
    """Head each table with its method, where several methods have one of the same title."""
    for block in blocks:
        yield (
            replace(block, title=f"{c.name(METHOD_NAME, method)}. {block.title}") if isinstance(block, Grid) else block
        )


@dataclass(frozen=True)
class Documents:
    c: Composer
    illustrative: bool = False
    with_word: bool = False
    """Whether Word files lie beside the pages, for the overview to link."""

    def file(self, stem: str, suffix: str) -> str:
        """Name a file, so that both languages can share a folder."""
        return f"{stem}{'.lv' if self.c.language == 'lv' else ''}.{suffix}"

    def problems_stem(self, subject: Subject) -> str:
        return f"problems-{subject.stem}"

    def report(self, subject: Subject) -> Document:
        c, method, entity = self.c, subject.method, subject.entity
        report = find_report(method)
        first, *others = (
            c.section(c.say(*title), *(part(c, entity) for part in parts)) for title, parts in report.sections.items()
        )
        if report.chapter_of:
            return self._finish_chapter(report, entity, [first, *others])
        results = first.blocks or [Note(c.say("The input gives no emissions.", "No ievaddatiem emisijas neizriet."))]
        lead = 1 if isinstance(results[0], Headline) else 0
        notes = c.section("", problems.completeness(c, method, entity)).blocks
        grounds = c.section(
            c.say(*BASIS),
            basis.release_facts(c),
            problems.warnings(c, method, entity),
            about_ranges(c, method, entity),
            list_sums(c, method, entity),
            basis.rests_on(c, method, entity),
            factors.sources_of(c, c.say("Sources of the comparisons", "Salīdzinājumu avoti"), report.compared_with),
        )
        sections = [replace(first, blocks=[*results[:lead], *notes, *results[lead:]]), *others, grounds]
        appendix = basis.keys_and_status(c, method, entity), factors.statuses_of(c, report.compared_with)
        document = self._assemble(
            c.say(*report.title), c.name(ENTITY, subject.entity), sections, *appendix, basis.program(c)
        )
        return replace(document, filing=report.filing(c))

    def _finish_chapter(self, report: MethodReport, entity: str, sections: Sequence[Section]) -> Document:
        c = self.c
        sources = factors.sources_of(
            c, c.say("Sources of reported figures", "Ziņoto skaitļu avoti"), report.compared_with
        )
        grounds = c.section(c.say(*BASIS), basis.release_facts(c), warn_of_unused_ranges(c), sources)
        parts = (problems.show_all, show_drivers, basis.keys_and_status)
        appendix = [_name_method(c, method, part(c, method, entity)) for part in parts for method in report.chapter_of]
        appendix += [factors.statuses_of(c, report.compared_with), basis.program(c)]
        document = self._assemble(c.say(*report.title), c.name(ENTITY, entity), [*sections, grounds], *appendix)
        return replace(document, filing=report.filing(c))

    def explain_fault(self, subject: Subject) -> Document:
        """Make the page that stands in for a report which a fault of ours has stopped."""
        c = self.c
        said = c.say(
            "This report could not be written, because of a fault in lv-emissions. The figures are in the release's "
            "database. Send the log to those who maintain the program.",
            "Šo pārskatu neizdevās sagatavot programmas lv-emissions kļūdas dēļ. Skaitļi ir laidiena datubāzē. "
            "Nosūtiet žurnālu programmas uzturētājiem.",
        )
        section = c.section(c.label(PROBLEMS), [Note(said, warning=True)])
        return self._assemble(c.name(METHOD_NAME, subject.method), c.name(ENTITY, subject.entity), [section])

    def problems(self, subject: Subject, both: bool) -> Document:
        c = self.c
        en, lv = "Submission not accepted", "Iesniegums nav pieņemts"
        kind = f"{lv} / {en}" if both else c.say(en, lv)
        section = c.section(c.label(PROBLEMS), problems.faults(c, subject.method, subject.entity, both))
        return self._assemble(
            f"{c.name(METHOD_NAME, subject.method)}: {kind}", c.name(ENTITY, subject.entity), [section]
        )

    def overview(self, subjects: Sequence[Subject], previous: Reader | None, status: Status | None = None) -> Document:
        c = self.c
        faults = {(s.method, s.entity): self.file(self.problems_stem(s), "html") for s in subjects if s.has_rejections}
        methods = grouped((Row(vars(s)) for s in subjects if s.has_results), lambda row: row["method"])
        summaries = [
            c.section(
                c.name(METHOD_NAME, method),
                find_report(method).summary(c, {row["entity"]: self.file(row["stem"], "html") for row in rows}),
            )
            for method, rows in methods.items()
        ]
        seeds = [FACTORS, *(table for method in methods for table in find_report(method).compared_with)]
        sources = factors.sources_of(c, c.say("Sources of the factors", "Koeficientu avoti"), seeds)
        sections = [
            c.section(c.say("Ready to hand in?", "Gatavs iesniegšanai?"), show_status(c, status) if status else ()),
            c.section(c.say("Reports", "Pārskati"), self._list_reports(subjects)),
            c.section(c.say("What changed", "Izmaiņas"), changes(c, previous)),
            c.section(c.say("Missing or doubtful input", "Trūkstoši vai apšaubāmi dati"), problems.missing(c, faults)),
            c.section(c.label(INVITED), problems.invited(c)),
            *summaries,
            c.section(c.say(*BASIS), basis.release_facts(c), sources),
        ]
        title = c.say("Overview of the release", "Laidiena kopsavilkums")
        return self._assemble(
            "lv-emissions", title, sections, problems.answers(c), factors.statuses_of(c, seeds), basis.program(c)
        )

    def _list_reports(self, subjects: Sequence[Subject]) -> Iterator[Block]:
        c = self.c
        counts = {
            c.say("Submitters with a rejection", "Iesniedzēji ar noraidījumu"): sum(s.has_rejections for s in subjects),
            c.say("Files with an error", "Faili ar kļūdu"): len(problems.list_faulty_files(c)),
            c.say(*WARNINGS): len(c.rows_if_any(PROBLEMS, severity="warning")),
        }
        yield Headline([Figure(label, Cell(count)) for label, count in counts.items()])
        yield Note(
            c.say(
                "Methods overlap (an organisation's landfill is part of the nation's) and scenarios are alternatives, "
                "so there is no grand total.",
                "Metodes pārklājas (organizācijas poligons ir daļa no valsts kopapjoma), un scenāriji ir alternatīvas, "
                "tāpēc kopējas summas nav.",
            )
        )

        def link(text: str, stem: str, suffix: str, exists: bool) -> Cell:
            return Cell(text, link=self.file(stem, suffix)) if exists else Cell()

        rows = [
            [
                Cell(c.name(METHOD_NAME, s.method)),
                Cell(
                    c.name(ENTITY, s.entity), link=self.file(s.stem if s.has_results else self.problems_stem(s), "html")
                ),
                link("Excel", s.stem, "xlsx", s.has_results),
                link("Word", s.stem, "docx", s.has_results and self.with_word),
                link("Zip", s.stem, "zip", s.has_results and bool(find_report(s.method).filing(c))),
                link(c.say("Rejected input", "Noraidīti dati"), self.problems_stem(s), "html", s.has_rejections),
            ]
            for s in subjects
        ]
        files = (
            c.say("Workbook", "Darbgrāmata"),
            c.say("Document", "Dokuments"),
            c.say("CRT tables", "CRT tabulas"),
            c.label(PROBLEMS),
        )
        heads = [c.label(METHOD_NAME), c.label(ENTITY), *files]
        shown = [at for at in range(len(heads)) if any(row[at].value for row in rows)]
        yield Grid("", [heads[at] for at in shown], [[row[at] for at in shown] for row in rows])
        if not self.with_word:
            command = f"lv-emissions report --word{' --lang lv' * (c.language == 'lv')}"
            yield Note(
                c.say(
                    "Any report can be had for Word: see the appendix.",
                    "Katru pārskatu var iegūt Word formātā: skatīt pielikumu.",
                ),
                aside=c.say(f"For Word files, run: {command}", f"Word failus sagatavo komanda: {command}"),
            )

    def _assemble(self, kind: str, title: str, sections: Sequence[Section], *appendix: Iterable[Block]) -> Document:
        c = self.c
        notes = [block for section in sections for block in section.blocks if isinstance(block, Note)]
        asides = map(Note, dict.fromkeys(note.aside for note in notes if note.aside))
        sections = [*sections, replace(c.section(c.say(*APPENDIX), asides, *appendix), folded=True)]
        stamp = basis.stamp(c)
        if self.illustrative:
            stamp += c.say(" · Demo: submitters are illustrative", " · Demonstrācija: iesniedzēji ir ilustratīvi")
        legend = c.say(
            "* Provisional: rests on an estimate, an assumed or unverified value, another year's data or an open "
            "question. Such figures are rounded, so parts may not add up to their total.",
            "* Provizorisks: balstīts uz aplēsi, pieņemtu vai nepārbaudītu vērtību, cita gada datiem vai neatbildētu "
            "jautājumu. Šādi skaitļi ir noapaļoti, tāpēc daļu summa var atšķirties no kopsummas.",
        )
        return Document(c.language, kind, title, stamp, legend, [section for section in sections if section.blocks])
