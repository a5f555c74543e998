with gwp as (
    select max(gwp) filter (gas = 'CH4') as ch4, max(gwp) filter (gas = 'N2O') as n2o
    from warming_potentials
    where chosen
)

select objectid, species, area_ha, living_co2_t, dead_wood_co2_t, wood_products_co2_t,
    soil_co2_t + soil_ch4_t * ch4 + soil_n2o_t * n2o as soil_co2e_t,
    living_co2_t + dead_wood_co2_t + wood_products_co2_t + soil_co2e_t as net_co2e_t
from stand_carbon, gwp
where land_use = 'forest'
