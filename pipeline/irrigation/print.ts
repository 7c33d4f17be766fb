import { average } from "../../model/core/sums.js";
import type { WorksLayout } from "../../presentation/irrigation.js";
import { fixed, printTable, say } from "../commands/print.js";
import type { IrrigationRun } from "./link.js";
import { districtMeans } from "./tables.js";

/** How the facilities were linked. */
export function printLayout({ approximate, reservoirs, weirs, districts }: WorksLayout): void {
  printTable(
    ["Reservoir", "Serves", "Capacity (10⁶ m³)", "Catchment (km²)"],
    reservoirs.map(({ id, serves, capacityM3, areaKm2 }) => [
      id,
      serves ?? "-",
      fixed(capacityM3 / 1e6, 2),
      fixed(areaKm2, 1),
    ]),
    2,
  );
  printTable(
    ["District", "Intakes", "Cells", "Paddies (ha)", "Outside (ha)", "Return points"],
    districts.map(({ id, cells, paddyHa, outsideHa, returns }) => [
      id,
      weirs
        .flatMap((weir) => (weir.district === id ? [weir.areaKm2 ? weir.id : `${weir.id} (outside)`] : []))
        .join(", "),
      ...[cells.length, paddyHa, outsideHa, returns.length].map((value) => fixed(value, 0)),
    ]),
    2,
  );
  if (approximate) say("The facilities' places and sizes are approximate.");
}

export function printDistricts(run: IrrigationRun): void {
  const means = districtMeans(run);
  printTable(
    ["District", "Intake (mm/d)", "Pond (mm)", "Shortage (%)", "Short days a year", "Return ratio"],
    (run.prepared.irrigation?.layout.districts ?? []).map(({ id, paddyHa, outsideHa }, index) => {
      const { intakeM3s, pondMm, shortagePct, shortDays } = means[index];
      const ratios = run.works.seasons.filter((season) => season.district === id).map((season) => season.return_ratio);
      return [
        id,
        ...[(8640 * intakeM3s) / (paddyHa + outsideHa), pondMm, shortagePct, shortDays].map((value) => fixed(value, 1)),
        fixed(average(ratios.filter(Number.isFinite)), 3),
      ];
    }),
  );
}
