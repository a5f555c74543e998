"""Tables of Cabinet Regulation No. 42: heat and electricity factors, and the effect of measures."""
