-- A forest project's summary, added up turbine by turbine, equals its rows in `emissions`.
with emitted as (
    select entity as project, scenario, sum(co2e_t) as co2e_t, sum(abs(co2e_t)) as size_t
    from emissions
    where method = 'forest'
    group by all
)

select project, scenario, co2e_t, net_with_substitution_co2e_t
from emitted
full join forest_project_summary using (project, scenario)
where abs(coalesce(co2e_t, 0) - coalesce(net_with_substitution_co2e_t, 0)) > 1e-9 * (1 + coalesce(size_t, 0))
