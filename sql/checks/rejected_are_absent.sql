-- A rejected submission has no emissions.
select e.method, e.entity, e.year
from emissions as e
join submissions as s on s.method = e.method and s.entity = e.entity and coalesce(s.year = e.year, true)
where not s.accepted
