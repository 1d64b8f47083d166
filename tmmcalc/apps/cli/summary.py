"""`calc` for a person: the main results as text."""

from collections.abc import Iterator, Sequence

import typer

from tmmcalc.apps.cli.console import indented, say, worded
from tmmcalc.common.messages import Joined, Message, located
from tmmcalc.mechanics.chains.formula import numeral
from tmmcalc.project.export import Data


def print_summary(data: Data) -> None:
    typer.secho(data["name"], bold=True)
    if "chain" in data:
        _chain(data["chain"])
    if "linkage" in data:
        _linkage(data["linkage"])
    if "flywheel" in data:
        _flywheel(data["flywheel"])
    for line in _dynamics(data):
        say(line)
    if "gear_train" in data:
        _gear_train(data["gear_train"])
    if "gear_pair" in data:
        _gear_pair(data["gear_pair"])
    for cam in filter(None, data.get("cams", [data.get("cam")])):
        _cam(cam)


def _dynamics(data: Data) -> Iterator[str]:
    if (transient := data.get("transient")) and "end_rpm" in transient:
        sizes = {"time": transient["time"], "angle": transient["turned_deg"], "rpm": transient["end_rpm"]}
        yield Message("Unsteady motion: {angle:.5g} deg in {time:.4g} s, ending at {rpm:.4g} rpm", **sizes)
        if settled := transient["settled"]:
            yield indented(Message("the steady cycle has delta {delta:.4g}", delta=settled["delta"]))
    elif transient:
        sizes = {"time": transient["time"], "travel": transient["travel"], "speed": transient["end_speed"]}
        yield Message("Unsteady motion: {travel:.4g} m in {time:.4g} s, ending at {speed:.4g} m/s", **sizes)
    if friction := data.get("friction"):
        yield Message("Friction takes {power:.4g} W", power=friction["mean_power"])
        if friction["efficiency"] is not None:
            yield indented(Message("efficiency {efficiency:.3f}", efficiency=friction["efficiency"]))
    if balancing := data.get("balancing"):
        force = balancing["shaking_force"]
        if balancing["counterweights"]:
            yield Message("Shaking force up to {before:.5g} N; after balancing, {after:.5g} N", **force)
        else:
            yield Message("Shaking force up to {before:.5g} N", before=force["before"])
        for weight in balancing["counterweights"]:
            yield indented(Message("link {link}: {mass:.4g} kg at ({along:.4g}, {across:.4g}) m", **weight))
    for correction in data["rotor"]["corrections"] if "rotor" in data else ():
        yield Message(
            "Rotor: {mass:.4g} kg at {radius:g} m and {angle:.1f} deg, in the plane {position:g} m", **correction
        )


def _chain(chain: Data) -> None:
    message = Message(
        "Chain: mobility {mobility}; by Chebyshev {chebyshev}, local mobilities {local}, redundant constraints {extra}",
        mobility=chain["mobility"],
        chebyshev=chain["chebyshev_mobility"],
        local=chain["local_mobilities"],
        extra=chain["redundant_constraints"],
    )
    say(message)
    for choice in sorted(chain["by_inputs"], key=lambda choice: choice["formula"] != chain["formula"]):
        formula = choice["formula"].replace("→", "->")
        say(indented(Message("{formula}, class {number}", formula=formula, number=numeral(choice["class"]))))


def _cam(cam: Data) -> None:
    adopted = cam["base_radius"] * 1000
    if least := cam["min_base_radius"]:
        say(
            Message(
                "Cam: least base radius {least:.2f} mm, adopted {adopted:g} mm", least=1000 * least, adopted=adopted
            )
        )
    else:
        angle = cam["max_pressure_angle_deg"]
        say(
            Message("Cam: base radius {radius:g} mm, pressure angle up to {angle:.2f} deg", radius=adopted, angle=angle)
        )
    if spring := cam.get("spring"):
        sizes = {"preload": spring["preload"], "stiffness": spring["stiffness"]}
        if cam["follower"] == "rocker":
            say(indented(Message("spring: preload {preload:.4g} N m, stiffness {stiffness:.4g} N m/rad", **sizes)))
        else:
            say(indented(Message("spring: preload {preload:.4g} N, stiffness {stiffness:.4g} N/m", **sizes)))


def _linkage(linkage: Data) -> None:
    output, structure = linkage["output"], linkage["structure"]
    formula = structure["formula"].replace("→", "->")
    say(Message("Structure: {formula}, mobility {mobility}", formula=formula, mobility=structure["mobility"]))
    link, stroke, ratio, angle = output["link"], linkage["stroke"], linkage["time_ratio"], linkage["start_crank_deg"]
    if linkage["crank_range_deg"]:
        size = Joined(" ", [f"{stroke:.5g}", Message("m") if output["slides"] else Message("deg")])
        if cylinder := linkage.get("cylinder"):
            force = cylinder["max_force"]
            say(
                Message(
                    "Link {link}: travel {size}; piston's force up to {force:.5g} N", link=link, size=size, force=force
                )
            )
        else:
            say(Message("Link {link}: travel {size} within the crank's range", link=link, size=size))
    elif stroke and output["slides"]:
        message = Message(
            "Link {link}: stroke {stroke:.5g} m, time ratio {ratio:.5g}, starts at crank angle {angle:.2f} deg",
            link=link,
            stroke=stroke,
            ratio=ratio,
            angle=angle,
        )
        say(message)
    elif stroke:
        message = Message(
            "Link {link}: stroke {stroke:.5g} deg, time ratio {ratio:.5g}, starts at crank angle {angle:.2f} deg",
            link=link,
            stroke=stroke,
            ratio=ratio,
            angle=angle,
        )
        say(message)
    _positions(linkage)


def _positions(linkage: Data) -> None:
    if linkage["output"]["slides"]:
        rates = Message("v, m/s"), Message("a, m/s^2")
    else:
        rates = Message("omega, 1/s"), Message("epsilon, 1/s^2")
    # Translators: in this and the other headings of the table, what follows the comma goes on a second line.
    angle = Message("crank, deg")
    coordinate, decimals = "crank_deg", 2
    reduced = {
        "drive_torque": Message("drive torque, N m"),
        "reduced_moment": Message("reduced moment, N m"),
        "reduced_inertia": Message("reduced inertia, kg m^2"),
    }
    if "cylinder" in linkage:
        angle, coordinate, decimals = Message("piston's travel, m"), "travel", 4
        reduced = {
            "drive_force": Message("drive force, N"),
            "reduced_force": Message("reduced force, N"),
            "reduced_mass": Message("reduced mass, kg"),
        }
    heads = (Message("no."), angle, *rates, *reduced.values())
    parted = [worded(head).partition(", ") for head in heads]
    rows: list[Sequence[str]] = [[name for name, _, _ in parted], [unit for _, _, unit in parted]]
    keys = ("output_velocity", "output_acceleration", *reduced)
    for position in linkage["positions"]:
        numbers = (f"{round(position[key], 9) + 0.0:.5g}" for key in keys)
        rows.append((position.get("label", ""), f"{position[coordinate]:.{decimals}f}", *numbers))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
    typer.echo("\n".join(["", *lines, ""]))


def _flywheel(flywheel: Data) -> None:
    message = Message(
        "Mean drive torque {torque:.5g} N m, energy swing {energy:.5g} J",
        torque=flywheel["mean_drive_torque"],
        energy=flywheel["energy_swing"],
    )
    say(message)
    message = Message(
        "Flywheel {inertia:.5g} kg m^2 at the crank ({mertsalov:.5g} by Mertsalov)",
        inertia=flywheel["inertia"],
        mertsalov=flywheel["inertia_mertsalov"],
    )
    if flywheel["is_given"]:
        message = Message(
            "Given flywheel {inertia:.5g} kg m^2 at the crank; delta reached {delta:.4g}",
            inertia=flywheel["inertia"],
            delta=flywheel["delta_reached"],
        )
    say(message)
    if (motor := flywheel["motor"]) and flywheel["motor_is_given"]:
        say(Message("Given motor; the machine needs {power:.4g} kW", power=flywheel["required_power"] / 1000))
    elif motor:
        message = Message(
            "Motor {name}, {kilowatts:g} kW, {rpm:g} rpm",
            name=motor["name"],
            kilowatts=motor["kilowatts"],
            rpm=motor["rpm"],
        )
        say(message)
    if wheel := flywheel["wheel"]:
        place = (
            Message("Wheel on the crank shaft") if wheel["shaft"] == "crank" else Message("Wheel on the motor shaft")
        )
        size = Message(
            "{diameter:g} x {width:g} mm, {mass:.4g} kg; delta reached {delta:.4g}",
            diameter=wheel["diameter"] * 1000,
            width=wheel["width"] * 1000,
            mass=wheel["mass"],
            delta=flywheel["delta_reached"],
        )
        say(located(place, size))


def _gear_train(train: Data) -> None:
    ratio, rpm, efficiency = train["ratio"], train["output_rpm"], train["efficiency"]
    if efficiency is None:
        say(Message("Gear train: ratio {ratio:.5g}, output {rpm:.5g} rpm", ratio=ratio, rpm=rpm))
    else:
        message = Message(
            "Gear train: ratio {ratio:.5g}, output {rpm:.5g} rpm, efficiency {efficiency:.3f}",
            ratio=ratio,
            rpm=rpm,
            efficiency=efficiency,
        )
        say(message)
    for stage in train["stages"]:
        teeth = "/".join(map(str, stage["teeth"]))
        message = Message("teeth {teeth}, ratio {ratio:.5g}", teeth=teeth, ratio=stage["ratio"])
        say(indented(located(stage["kind"], message)))


def _gear_pair(pair: Data) -> None:
    shifts, distance = pair["shifts"], pair["centre_distance_mm"]
    if pair["kind"] == "rack":
        message = Message(
            "Rack and pinion: shift {shift:.3f}, travel {travel:.3f} mm a turn",
            shift=shifts[0],
            travel=pair["travel_per_turn_mm"],
        )
    else:
        message = Message(
            "Gear pair: shifts {first:.3f} and {second:.3f}, centre distance {distance:.3f} mm",
            first=shifts[0],
            second=shifts[1],
            distance=distance,
        )
    say(message)
    message = Message(
        "working angle {angle:.3f} deg, contact ratio {ratio:.3f}",
        angle=pair["working_angle_deg"],
        ratio=pair["true_contact_ratio"],
    )
    say(indented(message))
