-- The gases are those of national_emissions. Every other cell comes from the same source as its row's gas.
with gases as (from national_emissions),

deposits as (
    select year, site_type, round(sum(tonnes::decimal(38, 12)), 6)::double as tonnes,
        round(sum((tonnes * mcf)::decimal(38, 12)) / nullif(sum(tonnes::decimal(38, 12)), 0), 9) as mcf,
        bool_or(provisional) as provisional
    from national_deposits
    where tonnes > 0 or ddocm_deposited_t > 0
    group by all
),

-- Only the staff's own tables can say that nothing was landfilled.
sites as (
    select year, case when site_type = 'managed' then '5.A.1' else '5.A.2' end as category,
        mcf, ch4_recovered_t, ch4_flared_t,
        recovery_basis, coalesce(d.provisional, false) as provisional,
        coalesce(tonnes, case when d.year is null and year in (
            select year from national_deposits where basis in ('inbox', 'workbook')
        ) then 0 end) as tonnes
    from national_methane
    left join deposits as d using (year, site_type)
),

activity as (
    select year, category, item, value, provisional from national_treatment_activity
    union all select year, category, item, value, provisional from wastewater_activity
),

calculated (year, category, item, value, notation, provisional) as (
    select year, category, 'waste', tonnes, null, provisional from sites
    union all select year, category, 'mcf', mcf, case when tonnes = 0 then 'NA' end, false from sites
    -- Recovery that is known only as a whole stands under energy.
    union all
    select year, category, 'ch4_flared', coalesce(ch4_flared_t, case when ch4_recovered_t = 0 then 0 end), 'IE',
        recovery_basis = 'carried'
    from sites where recovery_basis <> 'none'
    union all
    select year, category, 'ch4_energy', ch4_recovered_t - coalesce(ch4_flared_t, 0), null, recovery_basis = 'carried'
    from sites where recovery_basis <> 'none'
    union all select year, category, item, value, null, provisional from activity
    union all
    select year, category[:5], item, sum(value::decimal(38, 12))::double, null, bool_or(provisional)
    from activity where category like '5.C.%' and item = 'waste'
    group by all
),

layout as (
    select category, item, category[:5] as lowest,
        case
            when item in ('N2O', 'effluent_n', 'n2o_plants', 'n2o_effluent') then 'N2O'
            when item = 'CO2' or item = 'waste' and category like '5.C%' then 'CO2'
            else 'CH4'
        end as gas
    from (select category, unnest(items) as item from (select unnest(categories) as category, items from (values
        (['5.A.1'], ['waste', 'CH4', 'ch4_flared', 'ch4_energy']),
        (['5.A.1.a', '5.A.1.b', '5.A.1.c', '5.A.2', '5.A.3'], ['waste', 'mcf', 'CH4', 'ch4_flared', 'ch4_energy']),
        (['5.B.1', '5.B.1.a', '5.B.1.b'], ['waste', 'CH4', 'N2O']),
        (['5.B.2', '5.B.2.a', '5.B.2.b'], ['waste', 'CH4', 'N2O', 'ch4_flared', 'ch4_energy']),
        (
            flatten([
                ['5.C.1' || part, '5.C.2' || part] for part in ['', '.a', '.a.i', '.a.ii', '.b', '.b.i', '.b.ii']
            ]),
            ['waste', 'CO2', 'CH4', 'N2O']
        ),
        (
            ['5.D.1', '5.D.2', '5.D.3'],
            ['organic', 'sludge', 'effluent_n', 'CH4', 'N2O', 'n2o_plants', 'n2o_effluent', 'ch4_flared', 'ch4_energy']
        ),
        (['5.E'], ['CO2', 'CH4', 'N2O'])
    ) as cells (categories, items)))
),

submitted as (
    select year, category, item, value, notation, submission, lowest, gas
    from inventory_reported join layout using (category, item)
    where party = 'LVA'
),

landfill_keys as (
    select year, category, item, notation
    from submitted
    where category like '5.A%'
    qualify submission = max(submission) over (partition by year)
),

known as (
    from (
        select year, category, gas as item, mass_t as value, notation, provisional, 1 as rank from gases
        -- The model takes what the inventory did not estimate for none.
        union all
        select year, category, item, null, k.notation, false, 2
        from landfill_keys as k join calculated as c using (year, category, item)
        where c.value = 0 and k.notation like '%NE%'
        union all select *, 3 from calculated where value is not null or notation is not null
        union all
        select year, category, item, null, notation, false, 4
        from landfill_keys where notation is not null and category not in ('5.A.1', '5.A.1.a')
        union all
        select s.year, s.category, s.item, s.value, s.notation, true, 4
        from submitted as s
        join gases as g on (g.year, g.category, g.gas, g.submission) = (s.year, s.lowest, s.gas, s.submission)
        where g.basis = 'reported' and s.category not like '5.A%'
        -- N2O that is known only as a whole stands under effluent.
        union all
        select year, category, item, case when item = 'n2o_effluent' then mass_t end, 'IE', provisional, 5
        from gases, unnest(['n2o_effluent', 'n2o_plants']) as parts (item)
        where category like '5.D%' and gas = 'N2O' and mass_t is not null and basis <> 'calculated'
    )
    qualify rank = min(rank) over (partition by year, category, item)
),

-- A figure known only for a row above is repeated in one of its parts, and the others are included elsewhere.
placed as (
    select y.year, l.category, l.item,
        substr(l.category, len(k.category) + 1)
            in ('', '.i', case when l.category like '5.C%' then '.b' else '.a' end, '.b.i')
            as holds_it,
        case when holds_it then k.value end as value,
        case
            when k.value = 0 and (k.item not in ('CO2', 'CH4', 'N2O') or not holds_it) then 'NO'
            when k.value is not null then case when holds_it then null else 'IE' end
            else coalesce(k.notation, g.notation, 'NE')
        end as notation,
        coalesce(k.provisional, false) as provisional
    from (select distinct year from gases) as y
    cross join layout as l
    left join known as k
        on (k.year, k.category[:5], k.item) = (y.year, l.lowest, l.item)
            and starts_with(l.category || '.', k.category || '.')
    left join gases as g on (g.year, g.category, g.gas) = (y.year, l.lowest, l.gas)
    qualify row_number() over (partition by y.year, l.category, l.item order by len(k.category) desc) = 1
),

-- No emission where the input gives no waste: it does not occur.
leaves as (
    select year, category, item, provisional,
        case when value = 0 and max(value) filter (item = 'waste') over (partition by year, category) = 0 then 'NO'
            else notation
        end as said,
        case when said is null then value end as figure
    from placed
),

cells as (
    select year, category, item, figure as value, said as notation, provisional from leaves
    union all
    select year, category[:width], item, sum(figure::decimal(38, 12))::double,
        array_to_string(list_sort(list_distinct(string_split(string_agg(said, ','), ','))), ','), bool_or(provisional)
    from leaves, unnest([1, 3]) as parents (width)
    where item in ('CO2', 'CH4', 'N2O') and len(category) <= 5 and len(category) > width
    group by all
    union all
    select year, category, 'CO2', case category when '5.F.1' then stored_co2_t when '5.F.2' then added_co2_t end, 'NE',
        category <> '5.F.3' and coalesce(provisional, false)
    from (select distinct year from gases)
    left join national_stored_carbon using (year), unnest(['5.F.1', '5.F.2', '5.F.3']) as memo (category)
),

gross as (
    select *,
        max(value) filter (item in ('waste', 'organic')) over same_row as treated,
        max(value) filter (item = 'effluent_n') over same_row as nitrogen,
        coalesce(max(value) filter (item = 'ch4_flared') over same_row, 0)
        + coalesce(max(value) filter (item = 'ch4_energy') over same_row, 0) as recovered
    from cells
    window same_row as (partition by year, category)
)

select year, category, item, value, case when value is null then notation end as notation,
    case
        when item = 'N2O' and category like '5.D%' then value * 28 / 44 / nitrogen
        when item in ('CO2', 'CH4', 'N2O')
            then (value + case when item = 'CH4' then recovered else 0 end) / treated
                * case when category[:3] in ('5.B', '5.C') then 1000 else 1 end
    end as implied_factor,
    value * gwp as co2e_t,
    provisional
from gross
left join warming_potentials on chosen and gas = item
order by year, category, item
