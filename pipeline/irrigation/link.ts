import { followLand, type Move } from "../../model/analysis/scenario/land-use.js";
import { sum } from "../../model/core/sums.js";
import { calendarDay } from "../../model/core/time.js";
import type { Cells } from "../../model/terrain/cells.js";
import type { Raster } from "../../model/terrain/geo/raster.js";
import type { Terrain } from "../../model/terrain/terrain.js";
import type { WorksRecorder } from "../../model/works/irrigation/recorder.js";
import { boundaryOf, paddyAreaM2, spreadWorks, type Weir, type Works } from "../../model/works/irrigation/works.js";
import type { WorksLayout } from "../../presentation/irrigation.js";
import type { Findings } from "../findings.js";
import type { Prepared } from "../prepare/prepared.js";
import type { Run } from "../results/run.js";
import type { Study } from "../study/settings.js";
import { monthAndDay } from "../study/values.js";
import type { Facilities } from "./facilities.js";
import type { IrrigationSettings, IrrigationStudy } from "./keys.js";
import { linkDistricts, placedIntake } from "./link-districts.js";
import { linkReservoirs, toSchedule } from "./link-reservoirs.js";
import { linkPonds } from "./ponds.js";

/** A study's facilities: for the model, and for people. */
export interface Irrigation {
  works: Works;
  layout: WorksLayout;
}

export interface IrrigationPrepared extends Prepared {
  study: IrrigationStudy;
  irrigation?: Irrigation;
}

export interface IrrigationRun extends Run {
  prepared: IrrigationPrepared;
  works: Pick<WorksRecorder, "steps" | "series" | "seasons" | "ponds">;
}

/** Ties the facilities to the cells, once those have their land use. */
export function linkFacilities(
  study: Study & { irrigation: IrrigationSettings },
  facilities: Facilities,
  terrain: Terrain,
  dem: Raster,
  findings: Findings,
): Irrigation {
  const linked = linkDistricts(facilities, terrain, dem, findings);
  const districts = linked.map(({ district }) => district);
  const rank = (cell = terrain.cells.count): number => cell;
  const intakes = linked
    .flatMap(({ system }, district) =>
      system.intakes.map((intake) => ({ ...intake, district, placed: placedIntake(terrain, intake.id) })),
    )
    .sort(
      (a, b) =>
        rank(a.placed?.cell) - rank(b.placed?.cell) || (a.placed?.snap.areaKm2 ?? 0) - (b.placed?.snap.areaKm2 ?? 0),
    );
  const weirs = intakes.map(
    ({ id, district, placed, capacity_m3s, pass_m3s, right_m3s, right_m3, right_year_start, priority }): Weir => ({
      id,
      cell: placed?.cell ?? -1,
      district,
      capacityM3s: capacity_m3s ?? Number.POSITIVE_INFINITY,
      passM3s: toSchedule(pass_m3s ?? 0),
      rightM3s: right_m3s === undefined ? undefined : toSchedule(right_m3s),
      yearlyRight:
        right_m3 === undefined
          ? undefined
          : { volumeM3: right_m3, firstDay: calendarDay(...monthAndDay(right_year_start ?? "01-01")) },
      priority,
    }),
  );
  const reservoirs = linkReservoirs(
    facilities.dams,
    terrain,
    { weirs, districts },
    study.irrigation.gis.small_dams,
    findings,
  );
  const { ponds, count } = linkPonds(facilities.ponds, terrain, districts, findings.warn);

  const layout: WorksLayout = {
    approximate: study.irrigation.approximate,
    ponds:
      count === 0
        ? undefined
        : {
            count,
            capacityM3: sum(ponds.map(({ capacityM3 }) => capacityM3)),
            catchmentKm2: sum(ponds.map(({ catchmentM2 }) => catchmentM2)) / 1e6,
            servedHa:
              sum(
                ponds.flatMap(({ served }) =>
                  served.map(([cell, share]) => share * paddyAreaM2(terrain.cells, { cells: [cell] })),
                ),
              ) / 1e4,
          },
    reservoirs: reservoirs.map(({ id, cell, capacityM3, serves }) => ({
      id,
      name: facilities.dams.find((dam) => dam.id === id)?.name ?? id,
      position: terrain.points.find((point) => point.kind === "dam" && point.id === id)?.snap.position ?? [0, 0],
      areaKm2: terrain.cells.upstreamAreaM2[cell] / 1e6,
      capacityM3,
      serves: weirs[serves]?.id,
    })),
    weirs: intakes.map(({ id, name, at, placed, district, capacity_m3s }) => ({
      id,
      name: name ?? id,
      position: placed?.snap.position ?? at,
      areaKm2: placed && terrain.cells.upstreamAreaM2[placed.cell] / 1e6,
      district: districts[district].id,
      capacityM3s: capacity_m3s,
    })),
    districts: linked.map(({ district, system }) => ({
      id: district.id,
      name: system.name ?? system.intakes.find(({ id }) => id === district.id)?.name ?? district.id,
      cells: district.cells,
      paddyHa: paddyAreaM2(terrain.cells, district) / 1e4,
      outsideHa: district.outsideM2 / 1e4,
      canals: system.canals,
      ...boundaryOf(terrain.cells, district),
    })),
  };
  return { works: { reservoirs, weirs, districts, ponds, without: study.irrigation.without }, layout };
}

/** Facilities that were linked to sub-basins, on the cells that the model makes of those. */
export function onModelCells({ works: linked, layout }: Irrigation, nodes: readonly number[]): Irrigation {
  const works = spreadWorks(linked, nodes);
  const districts = layout.districts.map((district, index) => ({
    ...district,
    cells: works.districts[index].cells,
    returns: district.returns.map((subbasin) => nodes[subbasin]),
    inflows: district.inflows.map((subbasin) => nodes[subbasin]),
  }));
  return { works, layout: { ...layout, districts } };
}

/** The districts after a scenario's moves of land, which `cells` have had. */
export function followMoves({ works, layout }: Irrigation, cells: Cells, moves: Move[]): Irrigation {
  const districts = works.districts.map((district) => followLand(district, moves));
  const shown = layout.districts.map((district, index) => ({
    ...district,
    paddyHa: paddyAreaM2(cells, district) / 1e4,
    outsideHa: districts[index].outsideM2 / 1e4,
  }));
  return { works: { ...works, districts }, layout: { ...layout, districts: shown } };
}
