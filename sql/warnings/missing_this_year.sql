-- Someone who reported for the year before, but not for a year that others have reported.
with sent as (
    select method, entity, year from submissions
    where year is not null and method in (select method from methods where in_national_sums)
    -- A what-if alone is no report of its year.
    except select method, entity, year from emissions group by all having not bool_or(scenario = 'actual')
)

select 'missing_this_year' as code, method, entity, year + 1 as year,
    format('Reported for {} but not for {}, so it is missing from that year''s totals. Ask for the submission.',
        year, year + 1) as message,
    format('Ir iesniegums par {}. gadu, bet nav par {}., tāpēc tā trūkst šī gada kopsummās. Pieprasiet iesniegumu.',
        year, year + 1) as message_lv
from sent as last
where year + 1 in (select year from sent where method = last.method)
    and year + 1 not in (select year from sent where method = last.method and entity = last.entity)
order by all
