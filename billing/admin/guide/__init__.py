"""The guided path for a new retailer or plan: who, plan and terms, prices, check."""
