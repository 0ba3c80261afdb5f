from plans.models.base import CONTRACT_NAMES, STATUS_NAMES, CatalogueModel, Revision, Sourced
from plans.models.clauses import TOPIC_NAMES, Clause
from plans.models.market import FuelFormula, FuelPrice, JepxPrice, Levy, Scenario, Subsidy, TaxRate
from plans.models.places import Area, Place, SeasonIndex, TypicalUsage
from plans.models.prices import AMPERAGES, Parameter, RateTable
from plans.models.records import Change, ChangeSet, PendingFile, ShippedRecord
from plans.models.sellers import Brand, Plan, Retailer
from plans.models.settings import Setting
from plans.models.terms import AddOn, CancellationRule, Deferral, Discount, UpfrontFee

__all__ = [
    "AMPERAGES",
    "CONTRACT_NAMES",
    "STATUS_NAMES",
    "TOPIC_NAMES",
    "AddOn",
    "Area",
    "Brand",
    "CancellationRule",
    "CatalogueModel",
    "Change",
    "ChangeSet",
    "Clause",
    "Deferral",
    "Discount",
    "FuelFormula",
    "FuelPrice",
    "JepxPrice",
    "Levy",
    "Parameter",
    "PendingFile",
    "Place",
    "Plan",
    "RateTable",
    "Retailer",
    "Revision",
    "Scenario",
    "SeasonIndex",
    "Setting",
    "ShippedRecord",
    "Sourced",
    "Subsidy",
    "TaxRate",
    "TypicalUsage",
    "UpfrontFee",
]
