"""What the words in headers and titles mean."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from lifesweep.inputs.text import UNKNOWN

MEASURES = ("q", "m", "l", "p", "deaths", "exposures")  # in order of preference
KEYS = ("age", "year", "cohort", "sex")

_SEXES = {
    "male": "male males men mannlich mnnlich maennlich manner mnner maenner homme hommes masculin "
    "hombres varones homens maschi uomini mannen",
    "female": "female females women woman weiblich frauen femme femmes feminin fminin mujeres "
    "mulheres femmine donne vrouwen",
    "total": "total both unisex insgesamt",
}
_SEX_OF = {word: sex for sex, names in _SEXES.items() for word in names.split()}
_INITIALS = {"m": "male", "f": "female", "w": "female"}
_EVERYONE = {"t", "all", "persons", "combined", "ensemble", "ambos"}

# Headers that say just this, apart from a sex and a unit. `former.py` relies on these being all
# that earlier releases knew, so new words belong in _PHRASES.
_NAMES = {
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
_ROLE_OF = {name: role for role, names in _NAMES.items() for name in names.split()}


def _symbol(letters: str) -> str:
    """As in qx, nqx, q(x) and q_x."""
    return rf"(?<![a-z])n?_?[{letters}][ _(\[{{]*[xy](?![a-z])"


# Found anywhere in a label. The first that matches counts.
_PHRASES = {
    "other": r"improv|trend|\bscale\b|reduction|expect(an|ation)|erwartung|esp.?ran|lifexp|lived|"
    r"lebte|lebende jahre|\bshare|anteil|weight\b|factor|error|varian[cz]|deviation|\blow(er)?\b|"
    r"\bupper\b|bound|confidence|\b(ci|se|sd)\b|commutation|\bratio\b|span\b|width|lapse|withdraw|"
    r"retirement rate|interest|initial exp|gestorbene|number (of )?dying|expected deaths|"
    r"^(monthly|quarterly)\b",
    "q": _symbol("q") + r"|(?<![a-z])n?q(?![a-z])|(probabilit\w+|chances?) of (death|dying)|"
    r"(death|mortality) ?prob|probdeath|sterbewahrsch|quotients? de mortalit|sterftekans|"
    r"riesgo de muerte|"
    r"probabili\w+ d[ei] (d.?c.?s|mort|muerte|morir|fallec)",
    "m": _symbol("m") + r"|central (death |mortality )?rate",
    "p": _symbol("p") + r"|surviv\w+ prob|probabilit\w+ of surviv|probsurv|berlebenswahrsch",
    "l": _symbol("l") + r"|survivors|surviving|survivants|superviv|sopravviv|berlebende|"
    r"number (of )?(lives|living|alive)|left alive",
    "deaths": r"\bdeaths\b|death counts?|^dxt$|todesf.?lle|sterbef.?lle|^d.?c.?s$",
    "exposures": r"exposure|exposed to risk|mid.?year pop|^ext$",
    "rate": r"mortalit|sterblichkeit|\brates?\b|value",
}
_OTHER_SYMBOLS = re.compile(_symbol("acdenrst") + r"|^(n|id|no|index)$")
_AGE_WORDS = "ages?|alter|edad(es)?|et[a]|idade|leeftijd|wiek|a?lder|x"
_AGE_NAME = re.compile(
    rf"(exact|attained|att|issue|entry|select|ultimate|current|start|single|vollendetes|lebens|"
    rf"eintritts)*({_AGE_WORDS})(x|n|to|in|at|of|years?|jahren?|groups?|grp|gruppe|band|class|"
    r"interval|range|start|from|last|next|nearest|birthday|exact|attained|issue|entry|a[ln]b|"
    r"revolu|period)*"
)
_KEY_NAMES = {
    "cohort": r"(birth)?cohorts?|(year|yr)ofbirth|birthyears?|yob|generations?|gnration|"
    r"(geburts)?jahrgang|ann?e?ede?naissance|geboortejaar",
    "year": r"(calendar|reference|ref|time)?(years?|period|time|date)|yr|kalenderjahr|anne|ano|"
    r"anno|jaar",
    "sex": r"sexo|sesso|geslacht",
}
_UNITS = {
    "per_100000": r"(per|je|pro|pour|por|/)[ _]*100[ ,.']?000(?![0-9])",
    "per_10000": r"(per|je|pro|pour|por)[ _]*10[ ,.']?000(?![ ,.']?[0-9])",
    "per_mille": r"‰|(per|pro|pour|por)[ _-]*(mille?|thousand)|"
    r"(per|je|pro|pour|por|/|\*|x)[ _]*1[ ,.']?000(?![0-9])|^1,?000[ _*]*(?=[qm])",
    "percent": r"(?<![0-9])(?<![0-9] )(in )?(%|per[ _]?cent\b|prozent|pct)",
}
_BIRTH = re.compile(
    r"(years?|dates?) of birth|birth[ _-]?(year|cohort)|yearofbirth|\bborn\b|geburtsjahr|jahrg.?ng|"
    r"naissance|nacimiento|nascita|geboortejaar|\(cohort|by (generation|cohort)|par g.?n.?ration"
)
_GENERATION = re.compile(r"cohort|kohort|g.?n.?ration")
_CALENDAR = re.compile(r"calendar|kalender|\bperiod")
_SELECT = re.compile(r"(?<![a-z])sele[ck]t(?![a-z])|q_?\[x|^dur\w*\.? ?[0-9]+$")
_ULTIMATE = re.compile(r"(?<![a-z])ult(imate)?(?![a-z])|^(dur\w*\.? ?)?[0-9]+ ?(\+|and over)$")
_LATER = re.compile(r"q[ _({]*x ?\+ ?([0-9]+)")
_NUMBER = re.compile(r"[-+]?[.,]?[0-9][0-9.,' ]*([eE][-+]?[0-9]+)? ?[%‰]?")


class Heading(NamedTuple):
    role: str | None  # one of KEYS or MEASURES; "rate" may be q or m; "trend"; "other"
    sex: str | None
    unit: str | None
    is_exact: bool  # whether the label says nothing else


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """In lower case, without accents and without letters of an unknown code page."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(c for c in letters if not unicodedata.combining(c) and c != UNKNOWN)


def words(text: str) -> list[str]:
    return re.findall("[a-z]+", plain(text))


def sexes_in(text: str) -> set[str]:
    """Those that a title names."""
    named = {_SEX_OF[word] for word in words(text) if word in _SEX_OF}
    if not re.search(r"both sexes|\), total|^total$", plain(text)):
        named.discard("total")  # as in "total population, males"
    return named


def without_sex(text: str) -> list[str]:
    return [word for word in words(text) if word not in _SEX_OF and word != "sexes"]


@lru_cache(maxsize=4096)
def parse_sex(cell: str) -> str | None:
    name = "".join(words(cell)).removesuffix("sexes")
    return _SEX_OF.get(name) or _INITIALS.get(name) or ("total" if name in _EVERYONE else None)


def unit_in(text: str) -> str | None:
    return next((unit for unit, form in _UNITS.items() if re.search(form, plain(text))), None)


@lru_cache(maxsize=4096)
def parse_heading(cell: str) -> Heading:
    text, unit = plain(cell), unit_in(cell)
    if unit:
        # In "qx 1000" the x belongs to the name, and "q" is the same name.
        text = re.sub(_UNITS[unit], " ", text)
    parts = [word for word in words(text) if word not in ("in", "sexes")]
    named = {_SEX_OF[word] for word in parts if word in _SEX_OF}
    named = named - {"total"} or named  # as in "Total dataset, males"
    sex = named.pop() if len(named) == 1 else None
    parts = [word for word in parts if word not in _SEX_OF]
    if not sex and len(parts) > 1 and parts[-1] in _INITIALS:
        sex = _INITIALS[parts.pop()]
    role = _ROLE_OF.get("".join(parts)) if parts or not sex else "rate"
    if role and not re.search("[0-9]", text):
        return Heading(role, sex, unit, True)
    return Heading(_key_named(text) or _measure_named(text, unit), sex, unit, False)


def _key_named(text: str) -> str | None:
    # A corner cell such as Age\Year names the rows first.
    name = re.sub(r"[(\[].+?[)\]]|[\\/].*", "", text).strip()
    letters = "".join(words(name))
    if re.search("[0-9]", re.sub(r"x ?\+ ?[0-9]+", "", name)):
        return None
    if _AGE_NAME.fullmatch(letters):
        return "age"
    return next((key for key, form in _KEY_NAMES.items() if re.fullmatch(form, letters)), None)


def _measure_named(text: str, unit: str | None) -> str | None:
    spaced = text.replace("_", " ").strip()
    if re.match(r"1 ?[-\u2013\u2212] ?q(?![a-w])", spaced):
        return "p"
    role = next((role for role, form in _PHRASES.items() if re.search(form, spaced)), None)
    if role in (None, "rate", "deaths") and _OTHER_SYMBOLS.search(spaced):
        return "other"
    return "rate" if role == "deaths" and unit else role


def measures_in(title: str) -> set[str]:
    text = plain(title)
    named = {role for role in MEASURES if re.search(_PHRASES[role], text)}
    return named - {"deaths"} if unit_in(title) else named


def dating_in(text: str) -> str | None:
    """Whether it speaks of "birth" or "calendar" years, or of a "generation": either of them."""
    text = plain(text)
    is_birth, is_calendar = _BIRTH.search(text), _CALENDAR.search(text)
    if is_birth and not re.search("calendar|kalender", text):
        return "birth"
    if is_birth or _GENERATION.search(text):
        return "calendar" if not is_birth and "calendar" in text else "generation"
    return "calendar" if is_calendar else None


def stage_in(text: str) -> str | None:
    """Whether rates are "select", those of the newly underwritten, or "ultimate"."""
    text = plain(text)
    if first := re.search(r"minimum (select|ultimate) age", text):
        return first[1]
    is_select, is_ultimate = _SELECT.search(text), _ULTIMATE.search(text) or _LATER.search(text)
    return None if bool(is_select) == bool(is_ultimate) else "select" if is_select else "ultimate"


def years_later(label: str) -> int:
    """The 2 of q(x+2)."""
    return int(found[1]) if (found := _LATER.search(plain(label))) else 0


def years_spanned(label: str) -> int:
    """The 5 of 5qx."""
    found = re.search(r"(?<![\w.,])([1-9]|10)_?[qp][_(]?x(?![a-z])", plain(label))
    return int(found[1]) if found else 1


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))
