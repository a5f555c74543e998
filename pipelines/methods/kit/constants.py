"""Unit conversions and molar ratios. Anything measured or chosen belongs in seeds/."""

PERCENT = 100
KG_PER_T = 1_000
G_PER_T = 1_000_000
T_PER_KT = 1_000
CO2_PER_C = 44 / 12
CH4_PER_C = 16 / 12
N2O_PER_N = 44 / 28
