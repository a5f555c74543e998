select method, entity, year, source, activity, gas, category, mass_t, co2e_t, provisional
from emissions
where method in (select method from methods where in_national_sums)
    and scenario = 'actual' and not memo and not counted_elsewhere
order by all
