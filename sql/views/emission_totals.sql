select method, entity, year, scenario,
    sum(co2e_t::decimal(38, 12)) filter (not memo)::double as co2e_t,
    sum(co2e_t::decimal(38, 12)) filter (memo)::double as memo_co2e_t,
    sum(mass_t::decimal(38, 12)) filter (gas = 'NH3' and not memo)::double as nh3_t,
    coalesce(bool_or(provisional) filter (not memo), bool_or(provisional)) as provisional
from emissions
group by all
order by all
