"""Lets the catalogue's admin pages show what customers read."""

from django import template

from billing.admin.readiness import readiness
from billing.wording.summary import plan_summary

register = template.Library()
register.simple_tag(plan_summary)
register.simple_tag(readiness)
