-- Emissions that the nation or its submitters report are never negative.
select method, entity, year, source, mass_t
from emissions
where mass_t < 0 and method in (select method from methods where national or in_national_sums)
