"""One known table, laid out at random. Shares no code with the readers."""

import csv
import io
import math
import random
from itertools import product
from typing import NamedTuple

import openpyxl

SEXES = [("Male", "Female"), ("Men", "Women"), ("männlich", "weiblich"), ("MALES", "FEMALES")]
NAMES = {
    "q": [
        "q",
        "qx",
        "q(x)",
        "Probability of dying",
        "Sterbewahrscheinlichkeit",
        "Death prob. (qx)",
    ],
    "m": ["mx", "m(x)", "Central death rate"],
    "l": ["lx", "l(x)", "Survivors", "Number surviving"],
    None: ["Rate", "Value", "Table A"],
}
TITLES = {"q": "Probabilities of death", "m": "Central death rates", "l": "Survivors"}
UNITS = {"fraction": (1, ""), "percent": (100, " (%)"), "per_mille": (1000, " per 1000")}
UNITS["per_100000"] = 100_000, " per 100,000"
EXTRAS = {"ex": "ex", "dx": "d(x)", "better": "Improvement", "loaded": "With margin", "id": "Code"}


def true_q(age, year, sex):
    force = (3e-4 + 3e-5 * math.exp(0.094 * age)) * math.exp(-0.02 * (year - 2000))
    return -math.expm1(-force * (1.0, 0.6)[sex])


class Case(NamedTuple):
    content: bytes
    known: dict  # what the user would answer if asked
    given: dict  # what the user says unasked
    year: dict  # the keyword of the year or cohort wanted
    q: dict  # the right answer, by age


def lay_out(seed):
    return _Layout(random.Random(seed)).case()


class _Layout:
    def __init__(self, rng):
        self.rng, pick = rng, rng.choice
        self.ages = range(first := pick([0, 20, 50, 60]), pick([80, 90, 100]) + 1)
        self.measure = pick("qqqml")
        self.unit = "fraction" if self.measure == "l" else pick(["fraction", "fraction", *UNITS])
        self.sexes, self.by_birth = pick(SEXES), rng.random() < 0.3
        start = 1950 if self.by_birth else 2010
        self.dims = {
            "sex": range(pick([1, 2, 2])),
            "year": range(start, start + pick([1, 1, 2, 4])),
            "what": ["wanted", *rng.sample(sorted(EXTRAS), pick([0, 0, 1, 3]))],
        }
        rng.shuffle(self.dims["what"])
        self.is_book = rng.random() < 0.15
        places = ["columns", "columns", "key", "blocks", *["sheets"] * self.is_book]
        self.place = {
            name: pick(places if name != "what" else ["columns"] * 5 + ["key"])
            for name, values in self.dims.items()
            if len(values) > 1
        }
        self.is_titled = "what" not in self.place and rng.random() < 0.3
        self.is_named = self.is_titled or rng.random() < 0.8 or self.place.get("what") == "key"
        self.name = pick(NAMES[self.measure if self.is_named and not self.is_titled else None])
        self.unit_at = (
            pick(["name", "name", "title", None]) if len(self.dims["what"]) == 1 else "name"
        )
        self.is_across, self.has_panels = first < 60 and rng.random() < 0.2, rng.random() < 0.2
        self.mark = "." if self.is_book else pick("..,")
        self.age_name = pick(["Age", "age", "x", "Age (years)", "Alter", "AGE"])
        self.age_form = pick(["{}", "{}", "{}", "{} years"])
        self.merging = pick(["left", "left", "repeat", "joined", "middle"])
        self.order = rng.sample(sorted(self.dims), 3)

    def at(self, place):
        names = [name for name in self.order if self.place.get(name) == place]
        return [dict(zip(names, x, strict=True)) for x in product(*map(self.dims.get, names))]

    def q(self, age, year, sex):
        return true_q(age, year + age * self.by_birth, sex)

    def number(self, age, point):
        sex, year = point.get("sex", 0), point.get("year", self.dims["year"][0])
        q, what = self.q(age, year, sex), point.get("what", "wanted")
        alive = 1e5 * math.prod(1 - self.q(x, year, sex) for x in range(self.ages[0], age))
        wanted = {"q": q, "m": -math.log1p(-q), "l": alive}[self.measure] * UNITS[self.unit][0]
        others = {"ex": 0.7 * (105 - age), "dx": alive * q, "better": 0.02 - age / 1e4, "id": 7}
        value = (others | {"wanted": wanted, "loaded": wanted * 0.8})[what]
        return value if self.is_book else f"{value:.12f}".replace(".", self.mark)

    def label(self, name, value):
        if name == "what":
            unit = UNITS[self.unit][1] * (self.unit_at == "name")
            return self.name + unit if value == "wanted" else EXTRAS[value]
        return self.sexes[value] if name == "sex" else str(value)

    def header(self, points):
        rows = [[self.label(name, point[name]) for point in points] for name in points[0]]
        if "what" not in self.place:
            if not rows or not self.is_titled:
                rows.insert(0, [self.label("what", "wanted")] * len(points))
            elif self.unit_at == "name":
                self.unit_at = "title"
        rows = rows or [["Value"]]
        if self.merging == "joined":
            return [[" ".join(labels) for labels in zip(*rows, strict=True)]]
        for n, row in enumerate(list(rows[:-1]) if self.merging != "repeat" else []):
            size = len(row) // len(
                set(zip(*[list(r) for r in self.full(points, rows)[: n + 1]], strict=True))
            )
            shift = (
                size // 2
                if self.merging == "middle" and len(rows) == 2 and not self.is_across
                else 0
            )
            rows[n] = [x if c % size == shift else "" for c, x in enumerate(row)]
        return rows

    def full(self, points, rows):
        named = [[point[name] for point in points] for name in points[0]]
        return [[0] * len(points)] * (len(rows) - len(named)) + named

    def block(self, outer):
        points, keys = self.at("columns"), self.at("key")
        header = self.header(points)
        year = "Year of birth" if self.by_birth else "Year"
        names = [{"sex": "Sex", "year": year, "what": "Element"}[name] for name in keys[0]]
        corner = [[""] * (len(names) + 1) for _ in header]
        corner[self.corner_row * (len(header) - 1)] = [*names, self.age_name]
        rows = [left + right for left, right in zip(corner, header, strict=True)]
        for key, age in product(keys, self.ages):
            left = [*(self.label(*item) for item in key.items()), self.age_form.format(age)]
            rows.append(left + [self.number(age, outer | key | point) for point in points])
        if self.is_across and not names:
            return (
                [list(row) for row in zip(*rows, strict=True)][:]
                if self.corner_row
                else self.turned(rows, len(header))
            )
        if self.has_panels and not names and len(header) == 1:
            half = len(rows) // 2
            left, right = rows[: half + 1], [rows[0], *rows[half + 1 :], [""] * len(rows[0])]
            return [[*a, "", *b] for a, b in zip(left, right, strict=False)]
        return rows

    def turned(self, rows, depth):
        rows[0][0], rows[depth - 1][0] = "", self.age_name
        return [list(row) for row in zip(*rows, strict=True)]

    def sheet(self, outer):
        rng, self.corner_row = self.rng, self.rng.choice([0, 1])
        blocks = [(point, self.block(outer | point)) for point in self.at("blocks")]
        title = [["Life tables of Erewhon"], ["Published 12 May 2021", "", ""]][
            : rng.choice([0, 1, 2])
        ]
        title += [[TITLES[self.measure]]] * self.is_titled
        title += [["Rates" + UNITS[self.unit][1]]] * (self.unit_at == "title")
        title += [["By year of birth"]] * (self.by_birth and self.place.get("year") != "key")
        rows, is_repeated = [*title, []], self.is_across or rng.random() < 0.6
        for n, (point, block) in enumerate(blocks):
            depth = next(
                n for n, row in enumerate(block) if self.age_form.format(self.ages[0]) in row
            )
            own = [[self.label(*item)] for item in point.items()]
            if is_repeated:
                rows += [*own, *block, []]
            else:
                rows += [*block[: depth * (n == 0)], *own, *block[depth:]]
        rows += [["Source: invented, 2021"], ["1 Provisional figures"]][: rng.choice([0, 1, 2])]
        margin = [""] * rng.choice([0, 0, 1])
        return [margin + row for row in rows]

    def content(self):
        if self.is_book:
            book, file = openpyxl.Workbook(), io.BytesIO()
            book.active.append(["Contents"])
            for point in self.at("sheets"):
                sheet = book.create_sheet(" ".join(self.label(*x) for x in point.items()) or "Data")
                for row in self.sheet(point):
                    sheet.append([int(x) if str(x).isdigit() else x or None for x in row])
            book.save(file)
            return file.getvalue()
        text, pick = io.StringIO(), self.rng.choice
        writer = csv.writer(text, delimiter=pick(",;\t|"), lineterminator=pick(["\n", "\r\n"]))
        writer.writerows(self.sheet({}))
        return text.getvalue().encode(pick(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))

    def case(self):
        content = self.content()
        sex, year = (self.rng.choice(self.dims[name]) for name in ("sex", "year"))
        known = {"measure": self.measure, "unit": self.unit}
        known |= {"dating": "birth" if self.by_birth else "calendar"}
        given = {"sex": ("male", "female")[sex]} if "sex" in self.place else {}
        when = {"cohort" if self.by_birth else "year": year} if "year" in self.place else {}
        ages = self.ages[:-1] if self.measure == "l" else self.ages
        return Case(content, known, given, when, {age: self.q(age, year, sex) for age in ages})
