"""The defaults, choices and stand-ins that this method records in `provenance`."""

from pipelines.tables.notes import NoteTemplate

LOOSE_CUBIC_METRES = NoteTemplate(
    "loose_cubic_metres",
    "{carrier}: m³ are taken as loose m³",
    "{carrier}: m³ uzskatīti par berkubikmetriem",
    recorded="m3 of {carrier} are loose m3",
)
SAMPLES_REJECTED = NoteTemplate(
    "samples_rejected",
    "{fuel_type}: some samples were rejected, so the laboratory factors may rest on only a part of them",
    "{fuel_type}: daļa paraugu noraidīta, tāpēc laboratorijas faktori var būt balstīti tikai uz daļu paraugu",
    recorded="Samples of {fuel_type} were rejected, so the laboratory factors may rest on a part of the samples",
)
TOO_FEW_SAMPLES = NoteTemplate(
    "too_few_samples",
    "The laboratory factor rests on {count} of the {needed} samples needed",
    "Laboratorijas faktora paraugu skaits ir {count}, bet vajadzīgais ir {needed}",
)
NO_SAMPLES = NoteTemplate(
    "no_samples",
    "{carrier}: there are no samples, so the national factors are used",
    "{carrier}: paraugu nav, tāpēc izmantoti nacionālie faktori",
    recorded="There are no samples of {carrier}: the national factors are used",
)
