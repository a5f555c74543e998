-- Each year, a hectare's trees, dead wood and products change by what the trees take up, less what decays or burns.
with held as (
    select *, living_c_t_ha + dead_wood_c_t_ha + sawnwood_c_t_ha + panels_c_t_ha + paper_c_t_ha as held_c_t_ha
    from forest_hectare
)

select curve, years_on,
    held_c_t_ha - lag(held_c_t_ha) over (partition by curve order by years_on) - uptake_c_t_ha + decayed_c_t_ha
        + recycled_c_t_ha + bark_c_t_ha + mill_residue_c_t_ha + logging_residue_c_t_ha + firewood_c_t_ha as missing
from held
qualify abs(missing) > 1e-6
