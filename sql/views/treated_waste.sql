select organization, year, treatment, counted_t as tonnes
from waste_circularity
where scenario = 'actual' and counted_t > 0
order by all
