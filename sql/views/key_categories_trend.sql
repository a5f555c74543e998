with counted as (
    select method, entity, year, scenario, category, source, gas, co2e_t::decimal(38, 12) as co2e_t
    from (
        select method, entity, year, scenario, category, source, gas, co2e_t, memo from emissions
        -- The nation's whole waste sector, with the figures that are not calculated.
        union all select 'inventory', 'Latvia', year, 'actual', category, 'waste sector', gas, co2e_t, false
        from national_emissions
    )
    where not memo and co2e_t is not null and year >= 1990
),
years as (
    select method, entity, year, scenario, min(year) over (partition by method, entity, scenario) as base_year
    from (select distinct method, entity, year, scenario from counted)
    qualify year > base_year
),
-- A category that is absent from one of the two years is zero there.
categories as (
    select y.method, y.entity, y.year, y.scenario, c.category, c.source, c.gas, y.base_year,
        coalesce(sum(c.co2e_t) filter (c.year = y.base_year), 0) as base,
        coalesce(sum(c.co2e_t) filter (c.year = y.year), 0) as latest
    from years as y
    join counted as c
        on c.method = y.method and c.entity = y.entity and c.scenario = y.scenario and c.year in (y.base_year, y.year)
    group by all
),
totals as (
    select *,
        (sum(latest - base) over total)::double / nullif(abs(sum(base) over total), 0)::double as total_trend,
        (sum(abs(base)) over total)::double as base_level
    from categories
    window total as (partition by method, entity, year, scenario)
),
-- Equation 4.2 multiplied out, which is equation 4.3 where the base year is zero.
assessed as (
    select *, (abs((latest - base)::double - abs(base)::double * total_trend) / base_level)::decimal(38, 12) as trend
    from totals
    where total_trend is not null
),
ranked as (
    select *,
        sum(trend) over (partition by method, entity, year, scenario) as whole,
        sum(trend) over largest_first as running,
        row_number() over largest_first as rank
    from assessed
    window largest_first as (partition by method, entity, year, scenario order by trend desc, category, source, gas)
)
select method, entity, year, scenario, category, source, gas, base_year,
    base::double as base_co2e_t, latest::double as co2e_t, trend::double as trend,
    100 * (ranked.trend::double / nullif(whole, 0)::double) as share_percent,
    100 * (running::double / nullif(whole, 0)::double) as cumulative_percent,
    rank::integer as rank,
    100 * (running - ranked.trend) < 95 * whole as is_key
from ranked
order by method, entity, year, scenario, rank
