"""Pure functions, frames in and frames out. Each package but `kit` exports `METHODS`."""
