import { schemeSet2, schemeTableau10 } from "d3";
import type { LonLat } from "../../model/terrain/geo/earth.js";
import type { IrrigationReport } from "../../presentation/irrigation.js";
import { remark, withControls } from "../figure.js";
import { fixed, short } from "../format.js";
import { basinMap, type MapOptions, type Overlay, type Symbols } from "../map.js";
import { type District, facilityChoice, mainDistrict } from "./chapter.js";

type Base = Omit<MapOptions, "layer" | "caption">;

const COLOURS = [...schemeTableau10, ...schemeSet2];
const CANAL = "#6a3d9a";

function facilitySymbols({ reservoirs, weirs }: IrrigationReport, district?: District): Symbols[] {
  const own = weirs.filter((weir) => weir.district === (district?.id ?? weir.district));
  return [
    {
      label: "Dam",
      colour: "#1b1e23",
      sign: "area",
      points: (district ? [] : reservoirs).map(({ position, name, capacityM3 }) => ({
        position,
        name,
        detail: `Dam, ${short(capacityM3 / 1e6)} million m³`,
        labelled: true,
      })),
    },
    {
      label: "Weir or pump",
      colour: CANAL,
      sign: "diamond",
      points: own.map(({ position, name, areaKm2 }) => ({
        position,
        name,
        detail: areaKm2 ? `Intake, draining ${short(areaKm2)} km²` : "Intake outside the basin",
        labelled: own.length < 6,
      })),
    },
  ];
}

function canalsOf(districts: readonly District[]): Overlay["lines"] {
  return { label: "Canal", colour: CANAL, paths: districts.flatMap(({ canals }) => canals) };
}

export function systemsMap(base: Base, report: IrrigationReport): HTMLElement {
  const districtOf = new Map(report.districts.flatMap(({ cells }, index) => cells.map((cell) => [cell, index])));
  return basinMap({
    ...base,
    layer: {
      label: "District",
      value: ({ cell }) => districtOf.get(cell) ?? Number.NaN,
      scheme: report.districts.map(({ name }, index) => ({ label: name, colour: COLOURS[index % COLOURS.length] })),
    },
    overlay: { lines: canalsOf(report.districts), symbols: facilitySymbols(report) },
    caption: {
      title: "Districts and their facilities",
      text: "Paddies in no district draw from the stream of their own cell.",
      answers: "Yoshida's Fig. 3.5",
    },
  });
}

export function priorityMap(base: Base, report: IrrigationReport): HTMLElement {
  const districts = report.districts.filter(({ cells }) => cells.length > 0);
  if (districts.length === 0) return remark("");
  const control = facilityChoice("priority", "District", districts, mainDistrict(report));
  const centre = (cell: number): LonLat => [base.cells[cell].lon, base.cells[cell].lat];
  // A point is drawn where the channel crosses from one cell to the next.
  const crossing = (name: string) => (cell: number) => {
    const { downstream, upstream_area_km2 } = base.cells[cell];
    const [from, to] = [centre(cell), centre(downstream < 0 ? cell : downstream)];
    const position: LonLat = [0.6 * from[0] + 0.4 * to[0], 0.6 * from[1] + 0.4 * to[1]];
    return { position, name, detail: `Out of cell ${cell}, draining ${short(upstream_area_km2)} km²` };
  };
  return withControls([control], () => {
    const district = control.value;
    const priority = new Map(district.cells.map((cell, index) => [cell, index + 1]));
    const symbols: Symbols[] = [
      ...facilitySymbols(report, district),
      { label: "Return point", colour: "#c2185b", sign: "dot", points: district.returns.map(crossing("Return point")) },
      { label: "Inflow point", colour: "#0072b2", sign: "dot", points: district.inflows.map(crossing("Inflow point")) },
    ];
    const focus = [
      ...district.cells.flatMap((cell) => base.shapes?.squares[cell] ?? []),
      ...symbols.flatMap(({ points }) => points.map(({ position }) => position)),
    ];
    return basinMap({
      ...base,
      layer: { label: "Order of service", value: ({ cell }) => priority.get(cell) ?? Number.NaN, scheme: "ylgn" },
      overlay: { lines: canalsOf([district]), symbols, focus },
      caption: {
        title: "Priority and return points",
        text: `${district.name}, with ${fixed(district.paddyHa)} ha of paddies. Cell 1 is served first, and a shortage falls on the last. Channels leave the district at the return points, and enter it at the inflow points.`,
        answers: "Yoshida's Fig. 3.13",
      },
    });
  });
}
