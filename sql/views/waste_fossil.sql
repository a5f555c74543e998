select entity as organization, year, scenario, source,
    sum(co2e_t::decimal(38, 12))::double as co2e_t,
    bool_or(provisional) as provisional
from emissions
where method = 'waste' and not memo
group by all
order by all
