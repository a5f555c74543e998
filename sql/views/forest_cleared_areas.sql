select project, scenario, land.land_use, name_en as category_en, name_lv as category_lv,
    sum(area_ha::decimal(38, 12))::double as area_ha
from forest_cleared_land as land
left join forest_land_categories using (land_category)
group by all
order by all
