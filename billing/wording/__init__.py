"""Every sentence about a plan, a clause, a notice or a verdict. It works out no month or yen itself."""
