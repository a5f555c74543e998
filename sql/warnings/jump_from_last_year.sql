-- A total, or one source of at least a tonne, that is half as large again as last year's, or a third smaller.
with totals as (
    select method, entity, year, coalesce(source, 'all sources') as source, if(gas = 'NH3', 'NH3', 'CO2e') as measure,
        sum(coalesce(co2e_t, mass_t)::decimal(38, 12)) as tonnes
    from emissions
    where scenario = 'actual' and not memo and method in (select method from methods where in_national_sums)
    group by method, entity, year, measure, rollup (source)
),

compared as (select method, entity, year from totals intersect select method, entity, year + 1 from totals),

-- A source that is absent from one of the two years is zero there.
jumps as (
    select method, entity, this.year, source, measure,
        coalesce(sum(tonnes) filter (totals.year = this.year), 0)::double as now_t,
        coalesce(sum(tonnes) filter (totals.year < this.year), 0)::double as before_t
    from compared as this
    join totals using (method, entity)
    where totals.year in (this.year, this.year - 1)
    group by method, entity, this.year, source, measure
    having greatest(now_t, before_t) > greatest(1, 1.5 * least(now_t, before_t))
    qualify source != 'all sources' or count(*) over (partition by method, entity, this.year, measure) = 1
)

select 'jump_from_last_year' as code, method, entity, year, nullif(source, 'all sources') as field,
    (select min(files) from submissions as s where (s.method, s.entity, s.year) = (j.method, j.entity, j.year)) as file,
    format('Emissions from {} went from {:.1f} to {:.1f} t {} in one year. Check both years'' amounts and units.',
        replace(source, '_', ' '), before_t, now_t, measure) as message,
    format('{} emisijas gada laikā mainījušās no {} uz {} t {}. Pārbaudiet abu gadu apjomus un vienības.',
        if(source = 'all sources', 'Kopējās', 'Šī avota'), replace(format('{:.1f}', before_t), '.', ','),
        replace(format('{:.1f}', now_t), '.', ','), measure) as message_lv
from jumps as j
order by all
