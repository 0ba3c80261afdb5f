"""Recording, describing and reverting a change to the catalogue; large moves and cautions."""
