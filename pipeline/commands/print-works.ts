import { average } from "../../model/core/sums.js";
import { DAYS_PER_YEAR } from "../../model/core/time.js";
import type { WorksLayout } from "../../presentation/irrigation.js";
import type { Run } from "../run.js";
import { fixed, printTable, say } from "./print.js";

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

export function printDistricts({ prepared: { irrigation, setup }, works: { series, steps, seasons } }: Run): void {
  const rows = steps.districts.length;
  printTable(
    ["District", "Intake (mm/d)", "Pond (mm)", "Shortage (%)", "Short days a year", "Return ratio"],
    (irrigation?.layout.districts ?? []).map(({ id, paddyHa, outsideHa }, index) => {
      const column = (name: string): Float64Array => series.districts[name].subarray(index * rows, (index + 1) * rows);
      const demand = column("demand_m3s");
      const shortSteps = column("shortage_m3s").filter((m3s, step) => m3s > 0.01 * demand[step]).length;
      const ratios = seasons.filter((season) => season.district === id).map((season) => season.return_ratio);
      return [
        id,
        fixed((8640 * average(column("intake_m3s"))) / (paddyHa + outsideHa), 1),
        fixed(average(column("pond_mm")), 1),
        fixed((100 * average(column("shortage_m3s"))) / average(demand), 1),
        fixed((shortSteps * setup.stepMinutes * DAYS_PER_YEAR) / (setup.period.end - setup.period.start), 1),
        fixed(average(ratios.filter(Number.isFinite)), 3),
      ];
    }),
  );
}
