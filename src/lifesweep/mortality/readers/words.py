"""What the words in headers, titles and cells mean."""

import re
import unicodedata
from typing import NamedTuple

from lifesweep.inputs.text import UNKNOWN

_SEXES = {
    "male": "male males men mannlich mnnlich maennlich manner mnner maenner homme hommes",
    "female": "female females women woman weiblich frauen femme femmes",
    "total": "total both unisex insgesamt",
}
_SEX_OF = {word: sex for sex, names in _SEXES.items() for word in names.split()}
_INITIALS = {"m": "male", "f": "female", "w": "female"}
_ROLES = {
    "age": "age x agex ageyears ageinyears exactage attainedage ages alter vollendetesalter",
    "year": "year calendaryear period jahr annee",
    "cohort": "cohort birthyear yearofbirth born geburtsjahr",
    "sex": "sex gender geschlecht sexe",
    "q": "q qx qy deathprobability probabilityofdeath probabilityofdying sterbewahrscheinlichkeit "
    "sterbewahrscheinlichkeitqx",
    "m": "m mx centraldeathrate centralmortalityrate",
    "l": "l lx survivors numberoflives uberlebende berlebende uberlebendelx berlebendelx",
    "deaths": "deaths",
    "exposures": "exposure exposures exposuretorisk",
    "trend": "trend",
    "rate": "rate rates mortality mortalityrate deathrate value",
}
_ROLE_OF = {name: role for role, names in _ROLES.items() for name in names.split()}
_UNITS = {
    "per_100000": r"(per|je|pro|/)[ _]*100[ ,.']?000(?![0-9])",
    "per_mille": r"‰|(per|pro)[ _-]*(mille?|thousand)|(per|je|pro|/|\*|x)[ _]*1[ ,.']?000(?![0-9])"
    r"|^1,?000[ _*]*(?=[qm])",
    "percent": r"(?<![0-9])(?<![0-9] )(in )?(%|per[ _]?cent\b|prozent|pct)",
}
_AGE = re.compile(
    r"([0-9]{1,3})(?:[.,]0+)?(?: ?(?:jahre?|years?))? ?(\+|and over|und mehr)?", re.IGNORECASE
)
_YEAR = re.compile(r"([12][,.' ]?[0-9]{3})(?:[.,]0+)?")
_NUMBER = re.compile(r"[-+]?[.,]?[0-9][0-9.,' ]*([eE][-+]?[0-9]+)? ?[%‰]?")


class Heading(NamedTuple):
    role: str | None  # a key of _ROLES; "rate" may be q or m
    sex: str | None
    unit: str | None


def plain(text: str) -> str:
    """In lower case, without accents and without letters of an unknown code page."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(c for c in letters if not unicodedata.combining(c) and c != UNKNOWN)


def words(text: str) -> list[str]:
    return re.findall("[a-z]+", plain(text))


def sex_in(text: str) -> str | None:
    """The sex that a title names, if it names just one."""
    named = {_SEX_OF[word] for word in words(text) if word in _SEX_OF}
    if "both sexes" not in plain(text) and not re.search(r"\), total", plain(text)):
        named.discard("total")  # as in "total population, males"
    return named.pop() if len(named) == 1 else None


def parse_sex(cell: str) -> str | None:
    name = "".join(words(cell)).removesuffix("sexes")
    return _SEX_OF.get(name) or _INITIALS.get(name)


def unit_in(text: str) -> str | None:
    return next((unit for unit, form in _UNITS.items() if re.search(form, plain(text))), None)


def parse_heading(cell: str) -> Heading:
    text, unit = plain(cell), unit_in(cell)
    if unit:
        # In "qx 1000" the x belongs to the name, and "q" is the same name.
        text = re.sub(_UNITS[unit], " ", text)
    parts = [word for word in words(text) if word not in ("in", "sexes")]
    sex = next((_SEX_OF[word] for word in parts if word in _SEX_OF), None)
    parts = [word for word in parts if word not in _SEX_OF]
    if not sex and len(parts) > 1 and parts[-1] in _INITIALS:
        sex = _INITIALS[parts.pop()]
    if re.search("[0-9]", text):
        return Heading(None, sex, unit)  # such as 5qx, which is not a yearly rate
    return Heading(_ROLE_OF.get("".join(parts)) if parts or not sex else "rate", sex, unit)


def parse_age(cell: str) -> int | None:
    """An open group, such as 110+, counts as its first age."""
    return int(age[1]) if (age := _AGE.fullmatch(cell)) and int(age[1]) <= 150 else None


def parse_year(cell: str) -> int | None:
    return int(re.sub("[^0-9]", "", year[1])) if (year := _YEAR.fullmatch(cell)) else None


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))
