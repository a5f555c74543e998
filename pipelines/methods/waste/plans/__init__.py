"""Plans: targets are expanded into yearly rows, on which the waste method's own equations then run.

They are a method of their own, with the plan as its submitter, so a plan can move or reject no actual figure.
"""
