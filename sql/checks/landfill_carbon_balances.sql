-- An organisation's opening stock and deposit equal what decomposed and what is left.
select organization, year, scenario, waste_type
from organization_decay
where abs(ddocm_opening_t + ddocm_deposited_t - ddocm_decomposed_t - ddocm_closing_t) > 1e-9 * (1 + ddocm_closing_t)
