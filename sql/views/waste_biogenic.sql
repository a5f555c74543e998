select entity as organization, year, scenario, source,
    sum(mass_t::decimal(38, 12))::double as biogenic_co2_t,
    bool_or(provisional) as provisional
from emissions
where method = 'waste' and memo
group by all
order by all
