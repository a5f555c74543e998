with totals as (
    select entity, year, scenario, source, sum(co2e_t::decimal(38, 12)) as co2e_t
    from emissions
    where method = 'waste' and not memo and scenario not in (select scenario from plan_scenarios)
    group by all
),

what_ifs as (select distinct entity, year, scenario from totals where scenario != 'actual'),

paired as (
    select w.entity, w.year, w.scenario, t.source,
        coalesce(sum(t.co2e_t) filter (t.scenario = 'actual'), 0) as actual_t,
        coalesce(sum(t.co2e_t) filter (t.scenario != 'actual'), 0) as scenario_t,
        bool_or(bool_or(t.scenario = 'actual')) over (partition by w.entity, w.year) as has_actual
    from what_ifs as w
    join totals as t on t.entity = w.entity and t.year = w.year and t.scenario in (w.scenario, 'actual')
    group by w.entity, w.year, w.scenario, t.source
)

select entity as organization, year, scenario, source,
    case when has_actual then actual_t end::double as actual_co2e_t,
    scenario_t::double as scenario_co2e_t,
    case when has_actual then scenario_t - actual_t end::double as change_co2e_t
from paired
order by all
