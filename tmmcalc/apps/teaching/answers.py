"""The answer key: a row of main results for each variant, and each variant's table of positions."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from tmmcalc.apps.teaching.steps import Step, closing_steps, opening_steps, position_steps, unit_text
from tmmcalc.common.tabular.writing import Cell, Table, is_workbook, require_replaceable, to_csv, to_xlsx
from tmmcalc.common.vocabulary import Vocabulary, vocabularies
from tmmcalc.mechanics.linkage.cycle import rates
from tmmcalc.project.folder import replace_files
from tmmcalc.results import Results

Record = dict[str, Cell]  # by heading
_DIGITS = 6


def _heading(name: str, unit: str, words: Vocabulary) -> str:
    return f"{name}, {unit_text(unit, words)}" if unit else name


def _rounded(value: Cell) -> Cell:
    return float(f"{value:.{_DIGITS}g}") * (abs(value) > 1e-9) + 0.0 if isinstance(value, float) else value


def _of_steps(steps: Iterable[Step], words: Vocabulary) -> Record:
    return {_heading(step.name(words), step.unit, words): _rounded(step.value) for step in steps}


def _named(words: Vocabulary, *entries: tuple[str, Cell, str]) -> Record:
    return {_heading(words.steps[term], unit, words): _rounded(value) for term, value, unit in entries}


def _output_motion(results: Results, index: int, words: Vocabulary) -> Record:
    """Positive along the guide, or counter-clockwise."""
    assert results.linkage
    mechanism, motion = results.linkage.mechanism, results.linkage.cycle.analysis.motion
    speed, acceleration = (float(values[index]) for values in rates(mechanism, motion, mechanism.output))
    if mechanism.bodies[mechanism.output].slides:
        return _named(words, ("output_v", speed, "m/s"), ("output_a", acceleration, "m/s2"))
    return _named(words, ("output_omega", speed, "1/s"), ("output_epsilon", acceleration, "1/s2"))


def main_results(results: Results, words: Vocabulary) -> Record:
    record = _named(
        words,
        ("variant", results.variant.name, ""),
        ("title", results.variant.in_language(words.lang).document.title, ""),
    )
    if linkage := results.linkage:
        cycle = linkage.cycle
        record |= _of_steps(opening_steps(linkage), words)
        record |= _named(words, ("studied", cycle.studied_position.number, ""))
        record |= _output_motion(results, cycle.studied, words)
        for study in linkage.studies:
            at_studied = position_steps(results, cycle.analysis, study.cycle.studied)
            steps = [step for step in at_studied if step.term in ("M_bal", "M_red", "J_red", "F_bal", "F_red", "m_red")]
            if study is not linkage:
                steps = [step.in_position(study.cycle.studied_position.label) for step in steps]
            record |= _of_steps(steps, words)
    record |= _of_steps(closing_steps(results), words)
    return record | _named(words, *_choices(results)) | _cam_choices(results, words)


def _choices(results: Results) -> Iterator[tuple[str, Cell, str]]:
    """What a student may choose otherwise and still be right."""
    if results.chain and results.chain.split:
        yield "formula", results.chain.split.formula, ""
    if design := results.flywheel:
        yield "power", abs(design.power) / 1000, "kW"
        yield "motor", design.motor.name if design.motor else None, ""
        yield "wheel_diameter", design.wheel.diameter if design.wheel else None, "m"
        yield "wheel_mass", design.wheel.mass if design.wheel else None, "kg"
    if train := results.gear_train:
        yield "teeth", "; ".join("/".join(map(str, stage.choice.gearing.teeth)) for stage in train.stages), ""
        yield "efficiency", train.efficiency, ""
    if pair := results.gear_pair:
        yield from ((f"x{number}", float(shift), "") for number, shift in enumerate(pair.pair.shifts, 1))


def _cam_choices(results: Results, words: Vocabulary) -> Record:
    record = {}
    for number, design in enumerate(results.cams, 1):
        chosen = [("base_radius", design.cam.base_radius, "m"), ("roller_radius", design.roller_radius or None, "m")]
        if spring := design.spring:
            force, rate = ("N*m", "N*m/rad") if design.cam.arm else ("N", "N/m")
            chosen += [("preload", spring.preload, force), ("stiffness", spring.stiffness, rate)]
        for term, value, unit in chosen:
            name = words.steps[term]
            if results.further_cams:
                name = words.steps["of_cam"].format(name=name, number=number)
            record[_heading(name, unit, words)] = _rounded(value)
    return record


def position_results(results: Results, words: Vocabulary) -> list[Record]:
    if (linkage := results.linkage) is None:
        return []
    mechanism, cycle, records = linkage.mechanism, linkage.cycle, []
    slides = mechanism.bodies[mechanism.output].slides
    for index, position in enumerate(cycle.positions):
        place = "crank_angle", float(position.crank_deg), "deg"
        if cylinder := mechanism.crank.cylinder:
            place = "piston_travel", cylinder.travel(position.crank_deg), "m"
        record = _named(words, ("position", position.number, ""), place)
        if linkage.stroke_length:
            start = linkage.stroke.start.coordinate if linkage.stroke else float(linkage.output_coordinates[0])
            travelled = abs(float(linkage.output_coordinates[index]) - start)
            record |= _named(words, ("output_s", travelled, "m") if slides else ("output_psi", travelled, "deg"))
        record |= _output_motion(results, index, words) | _of_steps(
            position_steps(results, cycle.analysis, index), words
        )
        if design := results.flywheel:
            excess, omega = (
                design.cycle.at(row, position.cycle_turned) for row in (design.cycle.excess, design.speed.omega)
            )
            record |= _named(words, ("excess", excess, "J"), ("true_speed", omega, "1/s"))
        records.append(record)
    return records


def _table(title: str, records: Sequence[Record]) -> Table:
    """With every heading that any record has, each after the one that it follows there."""
    headings: list[str] = []
    for keys in dict.fromkeys(tuple(record) for record in records):
        place = 0
        for heading in keys:
            if heading not in headings:
                headings.insert(place, heading)
            place = headings.index(heading) + 1
    return Table(title, [headings, *([record.get(heading) for heading in headings] for record in records)])


def key_files(path: Path) -> list[Path]:
    """A workbook has a sheet of positions for each variant; beside a CSV file they all go into a second one."""
    return [path] if is_workbook(path) else [path, path.with_stem(f"{path.stem}-positions")]


def write_answers(
    solved: Iterable[Results], path: Path, words: Vocabulary, notify: Callable[[str], object] = lambda notice: None
) -> list[Path]:
    """Returns those of `key_files` that were written. An earlier key that was edited is kept, and `notify` is told."""
    as_workbook, summary, positions = is_workbook(path), [], {}
    for file, key in zip(key_files(path), ("title", "position"), strict=False):
        require_replaceable(file, *((each.steps["variant"], each.steps[key]) for each in vocabularies()))
    for results in solved:
        summary.append(main_results(results, words))
        positions[results.variant.name] = position_results(results, words)
    if not summary:
        return []
    main = _table(words.teaching["answers"], summary)
    if as_workbook:
        files = {path.name: to_xlsx([main, *(_table(name, rows) for name, rows in positions.items() if rows)])}
    else:
        files = {path.name: to_csv(main)}
        if rows := [{words.steps["variant"]: name, **row} for name, rows in positions.items() for row in rows]:
            files[key_files(path)[1].name] = to_csv(_table("", rows))
    for notice in replace_files(files, path.parent):
        notify(notice)
    return [path.parent / name for name in files]
