select coalesce(r.region, 'not stated') as region, e.year, e.scenario,
    count(distinct e.entity)::integer as organizations,
    sum(e.co2e_t::decimal(38, 12))::double as co2e_t,
    bool_or(e.provisional) as provisional
from emissions as e
left join organization_regions as r on r.organization = e.entity
where e.method = 'waste' and not e.memo
group by all
order by all
