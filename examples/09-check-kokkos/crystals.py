"""The inputs that the checks and the timings share."""


def cube(lattice_constant: float, cells: int) -> str:
    return (
        f"units metal\nlattice bcc {lattice_constant}\n"
        f"region box prism 0 {cells} 0 {cells} 0 {cells} 0 0 0\n"
    )


def titanium(cells: int, style: str = "meam/spline") -> str:
    return (
        f"{cube(3.324, cells)}create_box 1 box\ncreate_atoms 1 box\nmass 1 47.867\n"
        f"pair_style {style}\npair_coeff * * Ti.meam.spline Ti\n"
    )


def niti(cells: int, style: str) -> str:
    return (
        f"{cube(3.0, cells)}create_box 2 box\ncreate_atoms 1 box basis 2 2\npair_style {style}\n"
        "pair_coeff * * NiTi_Ko2015.library Ni Ti NiTi_Ko2015.meam Ni Ti\n"
    )
