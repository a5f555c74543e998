"""Tables of the fuel method: laboratory samples, and the factors that stationary fuel may use."""
