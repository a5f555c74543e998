"""Opening files: archives, text, workbooks and GIS layers, each as rows of cells."""
