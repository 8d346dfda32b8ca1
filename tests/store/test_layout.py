import xarray as xr

from lifesweep.store.layout import describe, pack


def test_outputs_that_differ_in_anything_but_values_get_layouts_of_their_own():
    first = xr.Dataset({"gain": ("age", [1.0, 2.0], {"scale": 1})}, {"age": [65, 70]})
    variants = [
        first,
        first.assign(gain=first.gain.assign_attrs(scale=1.0)),
        first.assign(gain=first.gain.astype("float32")),
        first.assign_coords(age=[65, 75]),
        first.assign_coords(age=first.age.assign_attrs(units="years")),
        first.assign_attrs(method="exact"),
        first.set_coords("gain"),
        first.rename(gain="loss"),
    ]
    layouts = [pack(each)[0] for each in variants * 2]
    assert layouts == [describe(each) for each in variants * 2]
    assert len(set(layouts)) == len(variants)
