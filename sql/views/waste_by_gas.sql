select entity as organization, year, scenario, source, activity,
    sum(mass_t::decimal(38, 12)) filter (gas = 'CO2' and not memo)::double as co2_t,
    sum(mass_t::decimal(38, 12)) filter (gas = 'CH4')::double as ch4_t,
    sum(mass_t::decimal(38, 12)) filter (gas = 'N2O')::double as n2o_t,
    sum(co2e_t::decimal(38, 12)) filter (not memo)::double as co2e_t,
    sum(mass_t::decimal(38, 12)) filter (memo)::double as biogenic_co2_t,
    bool_or(provisional) as provisional
from emissions
where method = 'waste'
group by all
order by all
