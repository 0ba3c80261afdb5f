"""Recording, describing and reverting a change to the catalogue; its likely slips, and cautions."""
