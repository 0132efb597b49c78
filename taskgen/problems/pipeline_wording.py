"""What the worked solution of a pipeline says, and the mistakes common to all pipelines."""

from taskgen.language import Lang, Text
from taskgen.problems import pipeline_schema as schema

COMMON_MISTAKES = {
    "no-inlet": Text("The loss at the inlet was left out.", "Не учтены потери на входе в трубу."),
    "no-exit": Text(
        "The loss at the exit into the tank was left out: the whole velocity head is lost there.",
        "Не учтены потери на выходе в резервуар: там теряется весь скоростной напор.",
    ),
    "no-jet": Text(
        "The velocity head that the jet carries off was left out.",
        "Не учтён скоростной напор струи на выходе из трубы.",
    ),
    "no-local": Text(
        "The local losses were left out; only friction was counted.",
        "Не учтены местные потери: посчитано только трение по длине.",
    ),
    "no-friction": Text(
        "Friction along the pipe was left out; only the local losses were counted.",
        "Не учтены потери на трение по длине: посчитаны только местные потери.",
    ),
    "borda-unsquared": Text(
        "The bracket in Borda's formula for a sudden expansion was not squared.",
        "В формуле Борда для внезапного расширения скобка не возведена в квадрат.",
    ),
    "contraction-half": Text(
        "The contraction was given ζ = 0.5, which holds only for an inlet from a large tank. Use the table.",
        "Для сужения принято ζ = 0,5, что верно только для входа из большого резервуара. Нужна таблица.",
    ),
    "full-bend": Text(
        "Every bend was counted as 90°; ζ is proportional to the angle.",
        "Все повороты посчитаны как 90°, а ζ пропорционален углу поворота.",
    ),
    "no-depth": Text(
        "The depth of liquid over the pipe was left out of the head in the sealed tank.",
        "В напоре закрытого резервуара не учтена глубина жидкости над трубой.",
    ),
    "absolute": Text(
        "A gauge pressure was taken for an absolute one.", "Избыточное давление принято за абсолютное."
    ),
    "total-head": Text(
        "The total head was taken for the piezometric head: the velocity head must be subtracted.",
        "Вместо пьезометрического напора взят полный: нужно вычесть скоростной напор.",
    ),
    "no-elevation": Text(
        "The height of the section above the datum was left out of its pressure.",
        "При расчёте давления не учтена высота сечения над плоскостью сравнения.",
    ),
}

END_HEADS = Text("The heads in the two sections are:", "Напоры в этих сечениях:")
AVAILABLE_HEAD = Text("The head available to drive the flow:", "Располагаемый напор:")
CONTINUITY = Text(
    "The mean velocity follows from continuity:", "Средняя скорость — из уравнения неразрывности:"
)
VISCOSITY = Text("The kinematic viscosity:", "Кинематическая вязкость:")
REYNOLDS = Text("The Reynolds number and the friction factor:", "Число Рейнольдса и коэффициент трения:")
TOTAL_LOSS = Text("The total head loss:", "Суммарные потери напора:")
LOSS_AS_CHECK = Text(
    "As a check, the total head loss. With this value Bernoulli's equation holds:",
    "Для проверки найдём суммарные потери напора. При этом значении уравнение Бернулли выполняется:",
)
RIGHT_ANGLE = Text("A bend through 90°:", "Для поворота на 90°:")
TOWARDS_LOWER_HEAD = Text(
    "The liquid flows towards the lower head:", "Жидкость течёт в сторону меньшего напора:"
)
FLOW = Text(
    "By Bernoulli's equation, the available head is this coefficient times $V^2/2g$. That gives the "
    "velocity, and the area of the pipe turns it into the flow:",
    "По уравнению Бернулли располагаемый напор равен этому коэффициенту, умноженному на $V^2/2g$. Отсюда "
    "находим скорость, а умножив её на площадь сечения — расход:",
)
IDEAL_FLOW = Text(
    "Without losses, all the available head becomes velocity head. That gives the velocity at the outlet, "
    "and its area turns that into the flow:",
    "Без потерь весь располагаемый напор переходит в скоростной. Отсюда находим скорость на выходе, а "
    "умножив её на площадь сечения — расход:",
)
FLOW_BY_TRIAL = Text(
    "By Bernoulli's equation, the available head is $V^2/2g$ times the resistance coefficient of the whole "
    "line, which gives the flow. But that coefficient depends on the flow, so we start from the flow without "
    "losses and refine it by the formulas below the table.",
    "По уравнению Бернулли располагаемый напор равен произведению $V^2/2g$ на коэффициент сопротивления "
    "всего трубопровода; отсюда выражаем расход. Но этот коэффициент сам зависит от расхода, поэтому "
    "начинаем с расхода без потерь и уточняем его по формулам, данным после таблицы.",
)
REARRANGED = Text(
    "Solving Bernoulli's equation for the unknown:", "Выражаем искомую величину из уравнения Бернулли:"
)
BY_TRIAL = Text(
    "The losses depend on the unknown, so it is adjusted until Bernoulli's equation holds.",
    "Потери зависят от искомой величины, поэтому подбираем её так, чтобы выполнялось уравнение Бернулли.",
)
PRESSURE = Text("The gauge pressure there:", "Избыточное давление в этом сечении:")

_PLACES = {
    "tank": Text("at the surface in the tank", "поверхности жидкости в резервуаре"),
    "pond": Text("at the surface of the reservoir", "поверхности воды в водоёме"),
    "jet": Text("in the jet at the outlet", "струе на выходе из трубы"),
    "section": Text("in the pipe at the gauge", "трубе в месте измерения давления"),
}
_ELEMENTS = {
    "inlet": Text("inlet", "вход"),
    "screen": Text("screened inlet", "вход с решёткой"),
    "exit": Text("exit", "выход"),
    "run": Text("friction", "трение по длине"),
    "bend": Text("bend", "поворот"),
    "globe": Text("valve", "вентиль"),
    "gate": Text("gate valve", "задвижка"),
    "ludlow": Text("Ludlow valve", "задвижка Лудло"),
    "cock": Text("plug valve", "кран"),
    "fitting": Text("local losses", "местные сопротивления"),
    "change": Text("change of bore", "изменение диаметра"),
    "expansion": Text("sudden expansion", "внезапное расширение"),
    "contraction": Text("sudden contraction", "внезапное сужение"),
    "nozzle": Text("nozzle", "сопло"),
}


def joined(*parts: Text) -> Text:
    return Text(" ".join(part.en for part in parts if part), " ".join(part.ru for part in parts if part))


def element(part: schema.ElementSpec, forward: bool = True, widens: bool | None = None) -> Text:
    if part.kind == "change" and widens is not None:
        return _ELEMENTS["expansion" if widens else "contraction"]
    if isinstance(part, schema.Fitting) and part.title:
        return part.title
    if not forward and part.kind in ("inlet", "exit"):
        return _ELEMENTS["exit" if part.kind == "inlet" else "inlet"]
    return _ELEMENTS.get(getattr(part, "type", "")) or _ELEMENTS[part.kind]


def sections(spec: schema.PipelineSpec, forward: bool | None) -> Text:
    """`forward` is None where the direction of flow has yet to be found."""

    def place(end: schema.EndSpec, side: Text) -> Text:
        where = _PLACES[end.kind]
        if end.name and end.still:
            return Text(
                f"{where.en.replace('the tank', 'tank').replace('the res', 'res')} {end.name}",
                f"{where.ru} {end.name}",
            )
        alike = spec.start.kind == spec.end.kind
        return Text(where.en + side.en * alike, where.ru + side.ru * alike)

    first, second = (
        place(spec.start, Text(" on the left", " слева")),
        place(spec.end, Text(" on the right", " справа")),
    )
    datum = spec.datum or Text("the axis of the pipe at its start", "ось трубы в её начале")
    names = Text("section 1", "Сечение 1"), Text("section 2", "сечение 2")
    if forward is not None:
        names = Text("the upstream section", "Начальное сечение"), Text("the downstream one", "конечное")
        first, second = (first, second) if forward else (second, first)
    return Text(
        f"Take {names[0].en} {first.en} and {names[1].en} {second.en}. The datum is {datum('en')}.",
        f"{names[0].ru} проводим по {first.ru}, {names[1].ru} — по {second.ru}. "
        f"Плоскость сравнения — {datum('ru')}.",
    )


def bernoulli(spec: schema.PipelineSpec, in_full: bool) -> Text:
    if not in_full:
        return Text("Bernoulli's equation is now", "Теперь уравнение Бернулли имеет вид")

    def head(at: str) -> str:
        return rf"z_{at} + \frac{{p_{at}}}{{\rho g}} + \frac{{\alpha V_{at}^2}}{{2g}}"

    pumped = any(isinstance(part, schema.Pump) for part in spec.path)
    equation = f"$${head('{u}')}{' + H' * pumped} = {head('{d}')}{' + h_w' * spec.losses}$$"
    return Text(
        "Bernoulli's equation from the upstream section to the downstream one is "
        + equation.replace("{u}", r"{\text{up}}").replace("{d}", r"{\text{down}}")
        + " and here it becomes",
        "Уравнение Бернулли для начального (н) и конечного (к) по течению сечений: "
        + equation.replace("{u}", r"{\text{н}}").replace("{d}", r"{\text{к}}")
        + " В нашем случае",
    )


def direction(name: str) -> Text:
    ways = f"{{% if {name} == 'forward' %}}{{0}}{{% else %}}{{1}}{{% endif %}}"
    return Text(
        "The liquid flows towards the lower head, "
        + ways.replace("{0}", "from 1 to 2").replace("{1}", "from 2 to 1")
        + ":",
        "Жидкость течёт в сторону меньшего напора, "
        + ways.replace("{0}", "от 1 к 2").replace("{1}", "от 2 к 1")
        + ":",
    )


def fitting(part: schema.ElementSpec, number: int, widens: str) -> Text:
    def name(lang: Lang) -> str:
        if part.kind != "change" or not widens:
            return element(part)(lang)[:1].upper() + element(part)(lang)[1:]
        wide, narrow = (element(part, widens=way)(lang).capitalize() for way in (True, False))
        return f"{{% if {widens} %}}{wide}{{% else %}}{narrow}{{% endif %}}"

    return Text(
        f"{name('en')} (no. {number} in the table of losses):", f"{name('ru')} (№ {number} в таблице потерь):"
    )


def resistance(bores: int) -> Text:
    if bores == 1:
        return Text(
            "The sum of the local and friction coefficients:", "Сумма коэффициентов местных потерь и трения:"
        )
    return Text(
        "The sum of the local and friction coefficients for each bore:",
        "Сумма коэффициентов местных потерь и трения для каждого диаметра:",
    )


def system(bores: int, jet: bool) -> Text:
    return Text(
        "The resistance of the whole line"
        + ", referred to the velocity in its last bore" * (bores > 1)
        + ", with the velocity head at the outlet" * jet
        + ":",
        "Коэффициент сопротивления всего трубопровода"
        + ", приведённый к скорости на последнем участке" * (bores > 1)
        + ", с учётом скоростного напора на выходе" * jet
        + ":",
    )


def loss_before(part: schema.Section | schema.Basin) -> Text:
    place = Text("section", "сечения") if isinstance(part, schema.Section) else Text("tank", "резервуара")
    return Text(
        f"The losses upstream of {place.en} {part.name}:", f"Потери напора до {place.ru} {part.name}:"
    )


def piezometric(part: schema.Section | schema.Basin) -> Text:
    if isinstance(part, schema.Basin):
        return Text(f"The level in tank {part.name}:", f"Уровень в резервуаре {part.name}:")
    return Text(
        f"Bernoulli's equation from the source to section {part.name} gives the piezometric head there:",
        f"Уравнение Бернулли от начала потока до сечения {part.name} даёт пьезометрический напор в нём:",
    )
