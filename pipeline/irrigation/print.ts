import { average } from "../../model/core/sums.js";
import type { SeasonAccount } from "../../model/works/irrigation/seasons.js";
import type { WorksLayout } from "../../presentation/irrigation.js";
import { fixed, printTable, say } from "../commands/print.js";
import type { IrrigationRun } from "./link.js";
import { operationScores, seasonsOf } from "./tables.js";

/** How the facilities were linked. */
export function printLayout({ approximate, reservoirs, weirs, districts, ponds }: WorksLayout): void {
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
  if (ponds)
    say(
      `\n${ponds.count} farm ponds hold ${fixed(ponds.capacityM3 / 1e6, 3)} million m³, catch ${fixed(ponds.catchmentKm2, 2)} km² and serve ${fixed(ponds.servedHa, 0)} ha.`,
    );
  if (approximate) say("The facilities' places and sizes are approximate.");
}

/** Beyond this many seasons in all, only each district's worst is printed beside its mean. */
const MOST_ROWS = 24;

const MILLIONS = ["demand_m3", "intake_m3", "shortage_river_m3", "shortage_capacity_m3", "shortage_right_m3"] as const;

function rowOf(label: string, seasons: readonly SeasonAccount[]): string[] {
  const mean = (value: (season: SeasonAccount) => number, digits: number): string =>
    fixed(average(seasons.map(value).filter(Number.isFinite)), digits);
  return [
    seasons[0].district,
    label,
    ...MILLIONS.map((name) => mean((season) => season[name] / 1e6, 2)),
    mean((season) => season.dry_ha_d, 0),
    mean((season) => season.lost_ha, 0),
    mean((season) => season.return_ratio, 3),
    mean((season) => season.surface_return_ratio, 3),
  ];
}

export function printDistricts(run: IrrigationRun): void {
  const all = seasonsOf(run) ?? [];
  const rows = [...new Set(all.map(({ district }) => district))].flatMap((id) => {
    const own = all.filter(({ district }) => district === id);
    const whole = own.filter((season) => season.whole);
    // A wet and a dry season have no useful mean, so each crop of the year has its own.
    const means = [...new Set(whole.map(({ start }) => start.slice(5)))].flatMap((day) => {
      const alike = whole.filter(({ start }) => start.endsWith(day));
      return alike.length > 1 ? [rowOf(`${day}, mean of ${alike.length}`, alike)] : [];
    });
    const worst = own.reduce((most, season) => (season.shortage_m3 > most.shortage_m3 ? season : most));
    const label = ({ start, days, whole }: SeasonAccount): string => (whole ? start : `${start}, ${days} days only`);
    return [
      ...(all.length > MOST_ROWS
        ? [rowOf(`${label(worst)}, the worst`, [worst])]
        : own.map((season) => rowOf(label(season), [season]))),
      ...means,
    ];
  });
  const causes = ["Short: river", "capacity", "right"];
  printTable(
    ["District", "Season from", "Demand", "Intake", ...causes, "Dry (ha d)", "Lost (ha)", "Return ratio", "by surface"],
    rows,
    2,
  );
  if (rows.length > 0) say("Volumes are a season's totals in million m³. district_seasons.csv has every season.");

  const scores = operationScores(run);
  const metrics = ["nse", "kge", "pbias"];
  printTable(
    ["Facility", "Record", "Period", "NSE", "KGE", "PBIAS (%)"],
    scores
      .filter(({ metric }) => metric === "nse")
      .map(({ facility, record, period, imposed }) => {
        const own = scores.filter((row) => row.facility === facility && row.record === record && row.period === period);
        const values = metrics.map((name) =>
          fixed(own.find(({ metric }) => metric === name)?.value ?? undefined, name === "pbias" ? 1 : 3),
        );
        return [facility, imposed ? `${record} (imposed)` : record, period, ...values];
      }),
    3,
  );
}
