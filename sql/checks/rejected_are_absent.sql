-- A rejected submission has no emissions. A plan's projection for that year is the plan's.
select e.method, e.entity, e.year
from emissions as e
join submissions as s on s.method = e.method and s.entity = e.entity and coalesce(s.year = e.year, true)
where not s.accepted and not (e.method = 'waste' and e.scenario in (select scenario from plan_scenarios))
