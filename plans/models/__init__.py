from plans.models.base import CatalogueModel, ContractKind, Revision, Sourced, Status
from plans.models.market import FuelFormula, FuelPrice, JepxPrice, Levy, Scenario, Subsidy, TaxRate
from plans.models.places import Area, Place, SeasonIndex, TypicalUsage
from plans.models.prices import AMPERAGES, Parameter, RateTable
from plans.models.records import Change, ChangeSet, PendingFile, ShippedRecord
from plans.models.sellers import Brand, Plan, Retailer
from plans.models.terms import AddOn, CancellationRule, Deferral, LongTermDiscount, UpfrontFee

__all__ = [
    "AMPERAGES",
    "AddOn",
    "Area",
    "Brand",
    "CancellationRule",
    "CatalogueModel",
    "Change",
    "ChangeSet",
    "ContractKind",
    "Deferral",
    "FuelFormula",
    "FuelPrice",
    "JepxPrice",
    "Levy",
    "LongTermDiscount",
    "Parameter",
    "PendingFile",
    "Place",
    "Plan",
    "RateTable",
    "Retailer",
    "Revision",
    "Scenario",
    "SeasonIndex",
    "ShippedRecord",
    "Sourced",
    "Status",
    "Subsidy",
    "TaxRate",
    "TypicalUsage",
    "UpfrontFee",
]
