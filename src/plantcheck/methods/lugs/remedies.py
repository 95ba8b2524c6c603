"""What may change in a lug that exceeds. Its hole and the hole's height stay, since they suit the shackle."""

from plantcheck.calc import Loading, Reserve, Size, Sizing, Was, first_given, given, where
from plantcheck.methods.lugs import columns as c
from plantcheck.methods.lugs.bth1 import Pp
from plantcheck.methods.lugs.columns import B, b, be, d, h, is_bth1, leg, t
from plantcheck.methods.lugs.jsce import K, pipe_mass, sigma_a, tau_a
from plantcheck.methods.sizes import PLATES, building_strength_kept, steps, yield_strength_kept

LOADING = Loading((c.mass, c.in_plane, c.out_of_plane), implied={c.mass: where(c.is_jsce, pipe_mass, c.mass)})

# The plate is weighed as a trapezium from its base to its end. BTH-1 knows no base, so there it starts at the hole.
_at_hole = d + 2 * be
_plate = where(is_bth1, _at_hole * (d + b), (B + first_given(_at_hole, B)) / 2 * (h + d / 2 + b))

# A steel_class has one set of allowables, and steel is weaker beyond 40 mm.
_before = Was("thickness", t)
_kept = where(is_bth1, yield_strength_kept(c.Fy, _before, t), building_strength_kept(c.steel_class, _before, t))

SIZING = Sizing(
    (
        Size(t, PLATES, reserve=Reserve((Pp, sigma_a, tau_a, K), _kept)),
        Size(B, steps(10, 800)),
        Size(leg, steps(1, 30), (leg <= t,)),
        Size(b, steps(5, 300)),
        Size(be, steps(5, 300), (~given(B) | (_at_hole <= B),)),
    ),
    steel=t * _plate + first_given(leg**2 * B, 0),
)
