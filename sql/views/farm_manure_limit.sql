WITH rules AS (
    SELECT
        max(value) FILTER (parameter = 'n_per_animal_unit') AS n_per_animal_unit,
        max(value) FILTER (parameter = 'manure_n_limit') AS limit_n_kg_per_ha
    FROM farm_constants
),
herds AS (
    SELECT
        farm,
        year,
        CASE WHEN count(animal_units) = count(*) THEN sum(animal_units::DECIMAL(38, 12))::DOUBLE END AS animal_units,
        bool_or(status IN ('assumed', 'unverified', 'model-labelled')) AS has_stand_in
    FROM farm_excretion
    LEFT JOIN (SELECT animal, status FROM farm_animal_factors WHERE parameter = 'animal_units') USING (animal)
    GROUP BY ALL
),
land AS (
    SELECT farm, year,
        sum((CASE WHEN land_use IN ('arable', 'pasture') THEN area_ha ELSE 0 END)::DECIMAL(38, 12))::DOUBLE
            AS farmland_ha
    FROM farm_land
    WHERE scenario = 'actual'
    GROUP BY ALL
)
SELECT
    farm,
    year,
    animal_units,
    animal_units * n_per_animal_unit AS manure_n_kg,
    farmland_ha,
    manure_n_kg / limit_n_kg_per_ha AS needed_ha,
    manure_n_kg / nullif(farmland_ha, 0) AS manure_n_kg_per_ha,
    limit_n_kg_per_ha,
    needed_ha <= farmland_ha * (1 + 1e-9) AS within_limit,
    coalesce(has_stand_in, false) OR EXISTS (
        FROM problems AS p
        WHERE p.question AND p.method = 'farm' AND p.code NOT LIKE 'project%'
            AND coalesce(p.entity = herds.farm, true) AND coalesce(p.year = herds.year, true)
    ) AS provisional
FROM herds
LEFT JOIN land USING (farm, year)
CROSS JOIN rules
ORDER BY farm, year
