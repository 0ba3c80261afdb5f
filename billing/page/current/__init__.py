"""「いまの契約と比べる」: the journey that asks about the contract that a customer is in."""
