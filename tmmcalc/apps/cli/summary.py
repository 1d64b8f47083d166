"""`calc` for a person: the main results as text."""

from collections.abc import Sequence

import typer

from tmmcalc.apps.cli.console import say, worded
from tmmcalc.project.export import Data


def print_summary(data: Data) -> None:
    typer.secho(data["name"], bold=True)
    if "linkage" in data:
        _linkage(data["linkage"])
    if "flywheel" in data:
        _flywheel(data["flywheel"])
    if "gear_train" in data:
        _gear_train(data["gear_train"])
    if "gear_pair" in data:
        _gear_pair(data["gear_pair"])
    if cam := data.get("cam"):
        say(
            f"Cam: least base radius {cam['min_base_radius'] * 1000:.2f} mm, adopted {cam['base_radius'] * 1000:g} mm",
        )


def _linkage(linkage: Data) -> None:
    output, structure = linkage["output"], linkage["structure"]
    say(f"Structure: {structure['formula'].replace('→', '->')}, mobility {structure['mobility']}")
    if linkage["stroke"]:
        say(
            f"Link {output['link']}: stroke {linkage['stroke']:.5g} {'m' if output['slides'] else 'deg'}, "
            f"time ratio {linkage['time_ratio']:.5g}, starts at crank angle {linkage['start_crank_deg']:.2f} deg",
        )
    rates = ("v, m/s", "a, m/s^2") if output["slides"] else ("omega, 1/s", "epsilon, 1/s^2")
    heads = ("no.", "crank, deg", *rates, "drive torque, N m", "reduced moment, N m", "reduced inertia, kg m^2")
    rows: list[Sequence[str]] = [*zip(*(worded(head).partition(", ")[::2] for head in heads), strict=True)]
    keys = ("output_velocity", "output_acceleration", "drive_torque", "reduced_moment", "reduced_inertia")
    for position in linkage["positions"]:
        numbers = (f"{round(position[key], 9) + 0.0:.5g}" for key in keys)
        rows.append((position.get("label", ""), f"{position['crank_deg']:.2f}", *numbers))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    typer.echo("".join(f"\n{'  '.join(map(str.rjust, row, widths))}" for row in rows) + "\n")


def _flywheel(flywheel: Data) -> None:
    say(
        f"Mean drive torque {flywheel['mean_drive_torque']:.5g} N m, energy swing {flywheel['energy_swing']:.5g} J\n"
        f"Flywheel {flywheel['inertia']:.5g} kg m^2 at the crank ({flywheel['inertia_mertsalov']:.5g} by Mertsalov)",
    )
    if motor := flywheel["motor"]:
        say(f"Motor {motor['name']}, {motor['kilowatts']:g} kW, {motor['rpm']:g} rpm")
    if wheel := flywheel["wheel"]:
        say(
            f"Wheel on the {wheel['shaft']} shaft: {wheel['diameter'] * 1000:g} x {wheel['width'] * 1000:g} mm, "
            f"{wheel['mass']:.4g} kg; delta reached {flywheel['delta_reached']:.4g}",
        )


def _gear_train(train: Data) -> None:
    efficiency = "" if train["efficiency"] is None else f", efficiency {train['efficiency']:.3f}"
    say(f"Gear train: ratio {train['ratio']:.5g}, output {train['output_rpm']:.5g} rpm{efficiency}")
    for stage in train["stages"]:
        say(f"  {stage['kind']}: teeth {'/'.join(map(str, stage['teeth']))}, ratio {stage['ratio']:.5g}")


def _gear_pair(pair: Data) -> None:
    say(
        f"Gear pair: shifts {pair['shifts'][0]:.3f} and {pair['shifts'][1]:.3f}, "
        f"centre distance {pair['centre_distance_mm']:.3f} mm\n"
        f"  working angle {pair['working_angle_deg']:.3f} deg, contact ratio {pair['true_contact_ratio']:.3f}",
    )
