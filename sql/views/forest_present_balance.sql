select project, scenario,
    sum(area_ha::decimal(38, 12))::double as area_ha,
    sum(living_co2_t::decimal(38, 12))::double as living_co2_t,
    sum(dead_wood_co2_t::decimal(38, 12))::double as dead_wood_co2_t,
    sum(wood_products_co2_t::decimal(38, 12))::double as wood_products_co2_t,
    sum(soil_before_co2e_t::decimal(38, 12))::double as soil_co2e_t,
    sum((living_co2_t + dead_wood_co2_t + wood_products_co2_t + soil_before_co2e_t)::decimal(38, 12))::double
        as net_co2e_t,
    net_co2e_t / sum(area_ha::decimal(38, 12))::double as net_co2e_t_ha
from forest_cleared_land
where land_use = 'forest'
group by project, scenario
order by all
