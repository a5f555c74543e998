with calculated as (select * from grid_factors where basis = 'calculated'),
official as (select * from grid_factors where basis = 'official'),
producers as (select distinct year, product, producer from grid_factors)
select
    year,
    product,
    producers.producer,
    calculated.co2_t_per_mwh as calculated_t_per_mwh,
    official.co2_t_per_mwh as official_t_per_mwh,
    100 * (calculated.co2_t_per_mwh / nullif(official.co2_t_per_mwh, 0) - 1) as difference_percent,
    coalesce(calculated.provisional, false) as provisional
from producers
left join calculated using (year, product, producer)
left join official using (year, product)
order by year, product, producers.producer
