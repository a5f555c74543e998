with gwp as (
    select max(gwp) filter (gas = 'CH4') as ch4, max(gwp) filter (gas = 'N2O') as n2o
    from warming_potentials
    where chosen
),

yearly as (
    select curve, years_on,
        living_trees_co2_t_ha + litter_co2_t_ha + dead_wood_co2_t_ha + wood_products_co2_t_ha
            + ground_vegetation_co2_t_ha
            + organic_soil_co2_t_ha + organic_soil_ch4_t_ha * ch4 + organic_soil_n2o_t_ha * n2o as co2e_t_ha,
        co2e_t_ha + wood_fuel_co2_t_ha + wood_fuel_ch4_t_ha * ch4 + wood_fuel_n2o_t_ha * n2o
            as with_substitution_co2e_t_ha
    from forest_hectare, gwp
    where years_on > 0
)

select curve, species, years_on, co2e_t_ha, with_substitution_co2e_t_ha,
    (sum(co2e_t_ha::decimal(38, 12)) over so_far)::double as cumulative_co2e_t_ha,
    (sum(with_substitution_co2e_t_ha::decimal(38, 12)) over so_far)::double as cumulative_with_substitution_co2e_t_ha
from yearly
join forest_curves using (curve)
window so_far as (partition by curve order by years_on)
order by curve, years_on
