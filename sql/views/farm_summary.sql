WITH nitrous_oxide AS (
    SELECT
        entity AS farm,
        year,
        sum(mass_t::DECIMAL(38, 12))::DOUBLE AS n2o_t,
        sum(co2e_t::DECIMAL(38, 12))::DOUBLE AS n2o_co2e_t
    FROM emissions
    WHERE method = 'farm' AND gas = 'N2O' AND scenario = 'actual'
    GROUP BY ALL
),
best AS (
    SELECT farm, year, measure AS next_measure, saving_nh3_t
    FROM farm_measure_ranking
    WHERE rank = 1
)
SELECT farm, year, before_nh3_t, after_nh3_t, reduction_percent, n2o_t, n2o_co2e_t, next_measure, saving_nh3_t
FROM farm_ammonia
FULL JOIN nitrous_oxide USING (farm, year)
LEFT JOIN best USING (farm, year)
ORDER BY farm, year
