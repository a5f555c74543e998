with sums as (
    select year, category, gas,
        sum(mass_t::decimal(38, 12))::double as mass_t,
        sum(co2e_t::decimal(38, 12))::double as co2e_t,
        count(distinct entity)::integer as submitters,
        bool_or(provisional) as provisional
    from emissions
    where method in (select method from methods where in_national_sums)
        and scenario = 'actual' and not memo and not counted_elsewhere
    group by all
),

reported as (
    select year, category, item as gas, value as reported_t, submission
    from inventory_reported
    where party = 'LVA'
    qualify submission = max(submission) over (partition by year, category, item)
)

select year, category, gas, mass_t, co2e_t, submitters, reported_t,
    100 * mass_t / nullif(reported_t, 0) as coverage_percent,
    submission, provisional
from sums
left join reported using (year, category, gas)
order by all
