select project, scenario, kind, species, sum(area_ha::decimal(38, 12))::double as area_ha
from forest_planted_areas
group by all
order by all
