"""The papers, by the model that follows each."""

from lifesweep.replication import longevity_bond, pla, pooling, vilda

STUDIES = {
    "vilda": vilda.STUDY,
    "pla": pla.STUDY,
    "longevity_bond": longevity_bond.STUDY,
    "pooling": pooling.STUDY,
}
