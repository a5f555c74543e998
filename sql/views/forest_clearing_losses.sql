select project, scenario,
    sum(area_ha::decimal(38, 12))::double as cleared_ha,
    sum((case when soil = 'mineral' then area_ha else 0 end)::decimal(38, 12))::double as mineral_ha,
    sum((case when soil = 'organic' then area_ha else 0 end)::decimal(38, 12))::double as organic_ha,
    sum(carbon_loss_c_t::decimal(38, 12))::double as carbon_loss_c_t,
    sum((agb_c_t + bgb_c_t)::decimal(38, 12))::double as living_trees_c_t,
    sum(ground_vegetation_c_t::decimal(38, 12))::double as ground_vegetation_c_t,
    sum(dead_wood_c_t::decimal(38, 12))::double as dead_wood_c_t,
    sum(litter_c_t::decimal(38, 12))::double as litter_c_t,
    sum(soil_loss_c_t::decimal(38, 12))::double as soil_loss_c_t,
    sum((soil_after_co2e_t - soil_before_co2e_t)::decimal(38, 12))::double as soil_increase_co2e_t,
    sum(soil_before_co2e_t::decimal(38, 12))::double as soil_before_co2e_t,
    sum(soil_after_co2e_t::decimal(38, 12))::double as soil_after_co2e_t
from forest_cleared_land
where land_use != 'settlement'
group by all
order by all
