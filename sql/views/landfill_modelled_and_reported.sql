with modelled as (
    select year, coalesce(category, '5.A') as category,
        sum(mass_t::decimal(38, 12))::double as ch4_modelled_t,
        bool_or(provisional) as provisional
    from emissions
    where method = 'national_landfill'
    group by grouping sets ((year, category), (year))
)

select r.submission, year, category, m.ch4_modelled_t, r.ch4_reported_t,
    100 * (m.ch4_modelled_t / nullif(r.ch4_reported_t, 0) - 1) as difference_percent,
    m.provisional
from national_reported_methane as r
left join modelled as m using (year, category)
order by all
