-- A submission is an invited submitter's if it came through their link, or by any other way under their name.
with names as (
    select name, list_sort(regexp_extract_all(lower(strip_accents(name)), '[\pL\pN]+')) as words
    from (select name from invited union select entity from submissions)
),

sent as (
    select i.name, s.method, s.entity, s.year,
        case when s.accepted then 'accepted' else 'rejected' end as status, s.files
    from invited as i
    join names as invited_as using (name)
    cross join submissions as s
    join names as sent_as on sent_as.name = s.entity
    where invited_as.words = sent_as.words or contains(s.files, i.folder || '/')
),

latest as (
    select method, max(year) as year from submissions join methods using (method) where reports_yearly group by all
),

-- Files from which no submission could be read.
unread as (
    select i.name, string_agg(f.file, '; ' order by f.file) as files
    from invited as i
    left join release_files as f on f.folder = 'inbox' and starts_with(f.file, i.folder || '/')
    where i.name not in (select name from sent)
    group by all
)

select name, method, entity, year, status != 'missing' as sent, status, files
from (
    from sent
    union all by name
    select name, case when files is null then 'missing' else 'rejected' end as status, files from unread
    union all by name
    select name, method, entity, latest.year, 'missing' as status
    from sent
    join latest using (method)
    group by all
    having max(sent.year) < latest.year
)
order by all
