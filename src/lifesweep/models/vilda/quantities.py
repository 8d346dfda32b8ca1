"""What a simulated life in `vilda` reports each year."""

from lifesweep.models.household.panels import Quantity

MONEY = "multiples of first-year income"
QUANTITIES = {
    "consumption": Quantity(MONEY, "Consumption"),
    "income": Quantity(MONEY, "The wage or the pension"),
    "purchases": Quantity(MONEY, "Money spent on annuities"),
    "payouts": Quantity(MONEY, "Annuity payouts"),
    "cash": Quantity(MONEY, "Cash on hand, this year's income and payout included"),
    "liquid_wealth": Quantity(MONEY, "Bonds and stocks, after the year's choices"),
    "annuity_wealth": Quantity(MONEY, "The fair value of later payouts, after the year's choices"),
    "stock_share": Quantity("fraction", "Stocks in liquid wealth, among those who have any"),
    "fund_bond_share": Quantity("fraction", "Bonds in the annuity's fund, among holders"),
    "consumption_without": Quantity(MONEY, "Consumption of the same life, with no annuities"),
    "consumption_gain": Quantity(
        "fraction",
        "Each statistic of consumption over the same with no annuities, minus 1",
        gain=("consumption", "consumption_without"),
    ),
}
HELD = "held"  # a further quantity, which no output stores: the units that a life enters with
