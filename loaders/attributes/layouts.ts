/** The tables that describe a basin: a row for each soil layer, sub-basin, unit or farm pond. */
import { squeeze } from "../table/squeeze.js";

export interface Attribute {
  /** Other headings for it, separated by commas. */
  also?: string;
  /** Without one it is text. The lowest value is allowed only if `zero` says so, or if it is negative. */
  range?: readonly [number, number];
  zero?: boolean;
  required?: boolean;
}

const share = (also: string) => ({ also, range: [0, 100], zero: true }) as const;

export const LAYOUTS = {
  soils: {
    soil: { also: "soil_id,seqn,土壌,土壌名", required: true },
    depth_mm: { also: "bottom_mm,sol_z,深さ(mm)", range: [5, 20_000], required: true },
    bulk_density_g_cm3: { also: "bulk_density,bulk_density_mg_m3,sol_bd,乾燥密度", range: [0.1, 2.3], required: true },
    available_water: { also: "awc,sol_awc,有効水分", range: [0, 0.7] },
    conductivity_mm_h: { also: "ks_mm_h,ksat_mm_h,sol_k", range: [0, 100_000], required: true },
    clay_pct: { ...share("clay,sol_clay,粘土(%)"), required: true },
    silt_pct: share("sol_silt"),
    sand_pct: share("sol_sand"),
    silt_isss_pct: share(""),
    sand_isss_pct: share(""),
    carbon_pct: share("sol_cbn"),
    organic_matter_pct: share("sol_om"),
    erodibility: { also: "usle_k,sol_usle_k", range: [0, 1], zero: true },
  },
  subbasins: {
    subbasin: { also: "小流域", required: true },
    downstream: { also: "drains_to" },
    lon: { also: "longitude,経度", range: [-180, 180], required: true },
    lat: { also: "latitude,緯度", range: [-90, 90], required: true },
    elevation_m: { also: "elevation,標高(m)", range: [-500, 9000], required: true },
    length_m: { range: [0, 1e6], required: true },
    slope: { range: [0, 1], required: true },
    width_m: { range: [0, 20_000] },
    depth_m: { range: [0, 100] },
    roughness: { range: [0.005, 1] },
    bed_conductivity_mm_h: { range: [0, 10_000], zero: true },
    gauge: {},
  },
  units: {
    subbasin: { also: "小流域", required: true },
    cover: { also: "land_use,地目", required: true },
    soil: { also: "土壌,土壌名" },
    area_ha: { also: "面積(ha)", range: [0, 1e8], zero: true, required: true },
    slope: { range: [0, 2], zero: true, required: true },
    slope_length_m: { range: [1, 1000] },
    elevation_m: { also: "elevation,標高(m)", range: [-500, 9000] },
  },
  ponds: {
    served_ha: {
      also: "受益面積(ha),かんがい受益面積(ha),かんがい受益地(ha)",
      range: [0, 1e5],
      zero: true,
      required: true,
    },
    id: { also: "pond,コード番号" },
    name: { also: "名称,ため池名,ため池名称" },
    lon: { also: "longitude,経度", range: [-180, 180], required: true },
    lat: { also: "latitude,緯度", range: [-90, 90], required: true },
    capacity_m3: { also: "貯水量(m3),総貯水量(m3),有効貯水量(m3)", range: [0, 1e8], zero: true },
    capacity_1000m3: { also: "貯水量(千m3),総貯水量(千m3),有効貯水量(千m3)", range: [0, 1e5], zero: true },
    catchment_ha: { also: "流域面積(ha),集水面積(ha)", range: [0, 1e5], zero: true },
    catchment_km2: { also: "area_km2,流域面積(km2),集水面積(km2)", range: [0, 1000], zero: true },
  },
} as const satisfies Record<string, Record<string, Attribute>>;

export type Layout = keyof typeof LAYOUTS;

export const LAYOUT_NAMES: Record<Layout, string> = {
  soils: "a table of soil layers",
  subbasins: "a table of sub-basins",
  units: "a table of units",
  ponds: "a table of farm ponds",
};

/** A point of a soil's retention curve, such as `theta_33kpa`. */
export const WATER_CONTENT: Attribute = { range: [0, 1], zero: true };

export function suctionKpaOf(heading: string): number | undefined {
  const match = /^(?:theta|θ)[ _(]*(\d+(?:\.\d+)?)[ _]*kpa\)?$/i.exec(heading.normalize("NFKC"));
  return match ? Number(match[1]) : undefined;
}

const SPELLINGS = Object.fromEntries(
  Object.entries(LAYOUTS).map(([layout, attributes]) => [
    layout,
    new Map(
      Object.entries<Attribute>(attributes).flatMap(([name, { also }]) =>
        [name, ...(also ? also.split(",") : [])].map((spelling) => [squeeze(spelling), name] as const),
      ),
    ),
  ]),
);

export function attributeOf(layout: Layout, heading: string): string | undefined {
  const kpa = layout === "soils" ? suctionKpaOf(heading) : undefined;
  if (kpa !== undefined) return `theta_${kpa}kpa`;
  // As in "depth_mm (mm)", where a row of units repeats the heading's.
  const [, bare = "", unit = ""] = /^(.+)\((.+)\)$/.exec(heading) ?? [];
  const repeated = SPELLINGS[layout].get(squeeze(bare));
  return (
    SPELLINGS[layout].get(squeeze(heading)) ??
    (repeated?.endsWith(`_${unit.replace("%", "pct").replace("/", "_")}`) ? repeated : undefined)
  );
}

/** Each layout has a first column and others that no series or list of places has. */
export function layoutOf(headings: readonly string[]): { layout: Layout; known: number } | undefined {
  const telling = {
    soils: ["depth_mm", "bulk_density_g_cm3"],
    units: ["cover", "area_ha"],
    subbasins: ["downstream", "length_m"],
    ponds: ["capacity_m3", "capacity_1000m3"],
  };
  for (const layout of Object.keys(telling) as Layout[]) {
    const names = headings.flatMap((heading) => (heading.length < 100 && attributeOf(layout, heading)) || []);
    if (names.includes(Object.keys(LAYOUTS[layout])[0]) && telling[layout].some((name) => names.includes(name)))
      return { layout, known: names.length };
  }
  return undefined;
}

type Cell<Spec> = Spec extends { range: unknown } ? number : string;
type Needed<Of> = { [Name in keyof Of as Of[Name] extends { required: true } ? Name : never]: Cell<Of[Name]> };

/** A blank cell is absent. */
export type AttributeRow<Of extends Layout> = { place: string } & Needed<(typeof LAYOUTS)[Of]> & {
    [Name in keyof (typeof LAYOUTS)[Of]]?: Cell<(typeof LAYOUTS)[Of][Name]>;
  };

export interface AttributeTable {
  layout: Layout;
  columns: string[];
  /** `place` names each row's file and line. */
  rows: Record<string, string | number>[];
}
