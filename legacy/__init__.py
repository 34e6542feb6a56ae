"""The original listings, restored from the owner's scans by recipe. No listing is stored here."""

from fanfold.legacy.listing import Listing, Restoration
from fanfold.legacy.recipe import report_names
from fanfold.legacy.restorer import restore

__all__ = ["Listing", "Restoration", "report_names", "restore"]
