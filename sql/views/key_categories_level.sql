with categories as (
    select method, entity, year, scenario, category, source, gas, sum(co2e_t::decimal(38, 12)) as co2e_t
    from (
        select method, entity, year, scenario, category, source, gas, co2e_t, memo from emissions
        -- The nation's whole waste sector, with the figures that are not calculated.
        union all select 'inventory', 'Latvia', year, 'actual', category, 'waste sector', gas, co2e_t, false
        from national_emissions
    )
    where not memo and co2e_t is not null
    group by all
),
ranked as (
    select *,
        sum(abs(co2e_t)) over (partition by method, entity, year, scenario) as whole,
        sum(abs(co2e_t)) over largest_first as running,
        row_number() over largest_first as rank
    from categories
    window largest_first as (
        partition by method, entity, year, scenario order by abs(co2e_t) desc, category, source, gas
    )
)
select method, entity, year, scenario, category, source, gas, co2e_t::double as co2e_t,
    100 * (abs(ranked.co2e_t)::double / nullif(whole, 0)::double) as share_percent,
    100 * (running::double / nullif(whole, 0)::double) as cumulative_percent,
    rank::integer as rank,
    100 * (running - abs(ranked.co2e_t)) < 95 * whole as is_key
from ranked
order by method, entity, year, scenario, rank
