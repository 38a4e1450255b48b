"""Running SAM and EnergyPlus on a weather file. They are imported only when they are run."""

import warnings

import pandas as pd

# A room of 5 by 5 by 3 m with light walls, a window to the south, and ideal heating and cooling.
ROOM = """
Timestep, {timestep};
SimulationControl, No, No, No, No, Yes;
Building, Room, 0, Country, 0.04, 0.4, FullExterior, 25, 1;
GlobalGeometryRules, UpperLeftCorner, CounterClockWise, World;
RunPeriod, Run, {first}, , {last}, , , No, No, No, Yes, Yes;
Material, Panel, MediumRough, 0.1, 0.08, 400, 1000, 0.9, 0.6, 0.6;
Construction, Shell, Panel;
WindowMaterial:SimpleGlazingSystem, Glass, 2.8, 0.6;
Construction, Glazing, Glass;
Zone, Room;
BuildingSurface:Detailed, South, Wall, Shell, Room, , Outdoors, , , , , ,
  0,0,3, 0,0,0, 5,0,0, 5,0,3;
BuildingSurface:Detailed, East, Wall, Shell, Room, , Outdoors, , , , , ,
  5,0,3, 5,0,0, 5,5,0, 5,5,3;
BuildingSurface:Detailed, North, Wall, Shell, Room, , Outdoors, , , , , ,
  5,5,3, 5,5,0, 0,5,0, 0,5,3;
BuildingSurface:Detailed, West, Wall, Shell, Room, , Outdoors, , , , , ,
  0,5,3, 0,5,0, 0,0,0, 0,0,3;
BuildingSurface:Detailed, Roof, Roof, Shell, Room, , Outdoors, , , , , ,
  0,5,3, 0,0,3, 5,0,3, 5,5,3;
BuildingSurface:Detailed, Floor, Floor, Shell, Room, , Adiabatic, , NoSun, NoWind, , ,
  0,0,0, 0,5,0, 5,5,0, 5,0,0;
FenestrationSurface:Detailed, Window, Window, Glazing, South, , , , 1, ,
  1,0,2.5, 1,0,1, 4,0,1, 4,0,2.5;
Schedule:Constant, Both, , 4;
Schedule:Constant, Warm, , 20;
Schedule:Constant, Cool, , 25;
ThermostatSetpoint:DualSetpoint, Limits, Warm, Cool;
ZoneControl:Thermostat, Thermostat, Room, Both, ThermostatSetpoint:DualSetpoint, Limits;
ZoneHVAC:IdealLoadsAirSystem, Plant, , Supply;
ZoneHVAC:EquipmentList, Equipment, SequentialLoad, ZoneHVAC:IdealLoadsAirSystem, Plant, 1, 1;
ZoneHVAC:EquipmentConnections, Room, Equipment, Supply, , Air, Return;
OutputControl:Files, Yes, No, No, No, No, No, No, No, No, No, No, No, No;
"""
RESULTS = {
    "heating": "Zone Air System Sensible Heating Energy",
    "cooling": "Zone Air System Sensible Cooling Energy",
    "temperature": "Site Outdoor Air Drybulb Temperature",
    "sky": "Site Sky Temperature",
    "beam": "Site Direct Solar Radiation Rate per Area",
    "rain": "Site Precipitation Depth",
    "wet": "Site Rain Status",
}


class RefusedError(Exception):
    """The program stopped, or logged a severe error."""


def energyplus(path, timestep=1, first="1, 1", last="12, 31"):
    """The room's loads in J and the weather as EnergyPlus saw it, over the whole run."""
    with warnings.catch_warnings():
        # Its source has an invalid escape sequence, which warns if it was installed uncompiled.
        warnings.filterwarnings("ignore", "invalid escape sequence")
        from pyenergyplus.api import EnergyPlusAPI

    folder = path.with_name(f"{path.name}.run")
    folder.mkdir(exist_ok=True)
    wanted = "".join(f"Output:Variable, *, {name}, RunPeriod;\n" for name in RESULTS.values())
    room = folder / "room.idf"
    room.write_text(ROOM.format(timestep=timestep, first=first, last=last) + wanted)
    api = EnergyPlusAPI()
    state = api.state_manager.new_state()
    api.runtime.set_console_output_status(state, False)
    status = api.runtime.run_energyplus(state, ["-d", str(folder), "-w", str(path), str(room)])
    api.state_manager.delete_state(state)
    log = (folder / "eplusout.err").read_text()
    if status or "** Severe" in log:
        raise RefusedError(log)
    row = pd.read_csv(folder / "eplusout.csv").iloc[-1]
    return {key: row.filter(like=name).iloc[0] for key, name in RESULTS.items()} | {"log": log}


def pvwatts(path):
    """The yield of a fixed array in kWh/kW, from SAM's simple model."""
    from PySAM import Pvwattsv8

    model = Pvwattsv8.default("PVWattsNone")
    model.SystemDesign.assign({"system_capacity": 1, "tilt": 20})
    _run(model, path)
    return model.Outputs.ac_annual


def detailed_pv(path):
    """The yield of SAM's default plant in kWh/kW, from its detailed model."""
    from PySAM import Pvsamv1

    model = Pvsamv1.default("FlatPlatePVNone")
    model.Lifetime.system_use_lifetime_output = 0
    _run(model, path)
    return model.Outputs.kwh_per_kw


def _run(model, path):
    model.SolarResource.solar_resource_file = str(path)
    try:
        model.execute()
    except Exception as error:  # PySAM raises nothing narrower
        raise RefusedError(str(error)) from None
