"""The admin screens that need prices worked out."""

from billing.admin import effects
from plans.admin.review import previewing

previewing.connect(effects.price_later)
