-- A farm's ammonia in `emissions` equals its totals in `farm_ammonia`, without and with measures.
WITH emitted AS (
    SELECT
        entity AS farm,
        year,
        sum(mass_t) FILTER (scenario = 'without_measures') AS emitted_before_t,
        sum(mass_t) FILTER (scenario = 'actual') AS emitted_after_t
    FROM emissions
    WHERE method = 'farm' AND gas = 'NH3'
    GROUP BY ALL
)
SELECT farm, year, before_nh3_t, emitted_before_t, after_nh3_t, emitted_after_t
FROM farm_ammonia
FULL JOIN emitted USING (farm, year)
WHERE abs(coalesce(before_nh3_t, 0) - coalesce(emitted_before_t, 0))
    + abs(coalesce(after_nh3_t, 0) - coalesce(emitted_after_t, 0)) > 1e-9 * coalesce(before_nh3_t, 0)
