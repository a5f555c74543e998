"""A project's layout in KML, KMZ or DXF, as a table of footprints.

GDAL draws the shapes, but never sees the user's file: it chooses its driver by content, and some drivers follow
links. It gets a copy that holds only numbers. Names and attributes, most of which it hides, are read here, and so
are a DXF's blocks, whose layers it merges. ezdxf would refuse a polyline with no subclass marks, as scripts write it.
"""
