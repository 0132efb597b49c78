"""Names that every formula may use. A sheet lists those that its problems need."""

import math
from dataclasses import dataclass

from taskgen.hydraulics import fittings, friction, liquids, pressure
from taskgen.language import Text
from taskgen.units import unit


@dataclass(frozen=True)
class Constant:
    value: float
    unit: str
    label: Text
    """Empty for a constant that no sheet needs to state."""

    @property
    def si(self) -> float:
        return self.value * unit(self.unit).factor


CONSTANTS = {
    "pi": Constant(math.pi, "", Text()),
    "g": Constant(pressure.G, "m/s2", Text("acceleration due to gravity", "ускорение свободного падения")),
    "rho": Constant(liquids.WATER_DENSITY, "kg/m3", Text("density of water", "плотность воды")),
    "rho_Hg": Constant(liquids.MERCURY_DENSITY, "kg/m3", Text("density of mercury", "плотность ртути")),
    "p_atm": Constant(
        pressure.ATMOSPHERE / 1000, "kPa", Text("atmospheric pressure", "атмосферное давление")
    ),
    "p_vap": Constant(
        float(liquids.water_vapour_pressure(20)) / 1000,
        "kPa",
        Text("vapour pressure of water", "давление насыщенного пара воды"),
    ),
    "Re_cr": Constant(
        friction.CRITICAL_REYNOLDS, "", Text("critical Reynolds number", "критическое число Рейнольдса")
    ),
    "zeta_in": Constant(
        fittings.INLETS["flush"],
        "",
        Text("loss coefficient of a sharp-edged inlet", "коэффициент сопротивления входа с острыми кромками"),
    ),
    "zeta_in_prot": Constant(
        fittings.INLETS["protruding"],
        "",
        Text("loss coefficient of a protruding inlet", "коэффициент сопротивления входа выступающей трубы"),
    ),
    "zeta_in_round": Constant(
        fittings.INLETS["rounded"],
        "",
        Text("loss coefficient of a rounded inlet", "коэффициент сопротивления скруглённого входа"),
    ),
    "zeta_out": Constant(
        fittings.EXIT,
        "",
        Text(
            "loss coefficient of an exit into a tank (based on the velocity in the pipe)",
            "коэффициент сопротивления выхода в резервуар (по скорости в трубе)",
        ),
    ),
}

IN_SI = {name: constant.si for name, constant in CONSTANTS.items()}

CONVENTIONS = {
    "gauge": Text(
        "Pressures are gauge unless stated otherwise.", "Давления избыточные, если не сказано иное."
    ),
    "vacuum": Text(
        "Below atmospheric pressure, a gauge pressure is negative and a vacuum is positive.",
        "Если давление ниже атмосферного, избыточное давление отрицательно, а вакуум положителен.",
    ),
    "coriolis": Text(
        "The kinetic-energy correction factor is 1 unless it is given.",
        "Коэффициент Кориолиса равен 1, если он не задан в условии.",
    ),
    "steady": Text(
        "Levels in tanks are constant, and the velocity in a tank is negligible.",
        "Уровни в резервуарах постоянны, скоростью жидкости в резервуаре пренебрегают.",
    ),
    "downstream": Text(
        "A local loss coefficient is based on the velocity downstream of the fitting.",
        "Коэффициент местного сопротивления относят к скорости за сопротивлением.",
    ),
    "iterate": Text(
        "Where λ depends on the unknown, refine the result until it changes by less than 0.5\u00a0%.",
        "Если λ зависит от искомой величины, её уточняют, пока изменение не станет меньше 0,5\u00a0%.",
    ),
    "interpolate": Text(
        "Between the entries of a table, interpolate linearly.",
        "Промежуточные значения в таблицах находят линейной интерполяцией.",
    ),
}
"""Sentences for the sheet. A problem names those it needs; most are added by themselves."""
