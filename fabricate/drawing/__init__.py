"""One page model, in millimetres with y up, and thin writers for PDF, SVG and DXF."""
