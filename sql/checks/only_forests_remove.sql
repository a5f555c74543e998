-- Waste and farm emissions are never negative.
select method, entity, year, source, mass_t
from emissions
where mass_t < 0 and method in ('waste', 'national_landfill', 'farm')
