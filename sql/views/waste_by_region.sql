with own as (
    select entity as organization, year, scenario,
        -- Bought electricity, which has no category, stays: no submitter reports its making.
        coalesce(sum(co2e_t::decimal(38, 12)) filter (not counted_elsewhere or category is null), 0) as co2e_t,
        bool_or(provisional) as provisional
    from emissions
    where method = 'waste' and not memo
    group by all
),

-- An organisation with no rows in a scenario counts as in that actual year.
everyone as (
    from own
    union all
    select a.organization, a.year, s.scenario, a.co2e_t, a.provisional
    from (select distinct year, scenario from own where scenario != 'actual') as s
    join own as a on a.year = s.year and a.scenario = 'actual'
    anti join own as o on o.organization = a.organization and o.year = s.year and o.scenario = s.scenario
)

select coalesce(region, 'not stated') as region, year, scenario,
    count(*)::integer as organizations,
    sum(case when share < 1 then (co2e_t * share)::decimal(38, 12) else co2e_t end)::double as co2e_t,
    bool_or(provisional) as provisional
from everyone
left join region_shares using (organization)
group by all
order by all
