/** Writes maps on a grid of longitude and latitude as NetCDF 4, by the CF conventions 1.8. */
import type * as H5 from "h5wasm/node";
import { BARE_DIMENSION, loadHdf5 } from "../../loaders/netcdf/hdf5.js";
import { formatDate, MINUTES_PER_DAY, type Period } from "../../model/core/time.js";
import type { RasterGrid } from "../../model/terrain/geo/raster.js";
import { PACKAGE } from "../package.js";

type Attributes = Record<string, string | number | undefined>;

export interface Layout {
  title: string;
  synthetic: boolean;
  grid: RasterGrid;
  /** The cell that each pixel shows, from the north-west, or -1. */
  cells: Int32Array;
  /** Without them, each variable is one map. */
  intervals?: readonly Period[];
  variables: Record<string, Attributes>;
}

export type WriteMap = (variable: string, byCell: ArrayLike<number | null>, interval?: number) => void;

/** NetCDF's default for single precision. */
const FILL = 9.969209968386869e36;
const WGS_84 = {
  grid_mapping_name: "latitude_longitude",
  semi_major_axis: 6_378_137,
  inverse_flattening: 298.257223563,
  longitude_of_prime_meridian: 0,
  crs_wkt:
    'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],' +
    'UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]',
};
const UDUNITS: Record<string, string> = { "": "1", "°C": "degC", "°": "degree" };

/** One of our units as UDUNITS spells it: m³/s is "m3 s-1". */
export function toUdunits(unit: string): string {
  if (unit in UDUNITS) return UDUNITS[unit];
  const [above, ...below] = unit.normalize("NFKC").split("/");
  return [above, ...below.map((part) => part.replace(/\d?$/, (power) => `-${power || 1}`))].join(" ");
}

/** Each map goes to the disk as `fill` gives it, and `fill` must give them all. */
export async function writeNetcdf(path: string, layout: Layout, fill: (write: WriteMap) => void): Promise<void> {
  const { cells, intervals } = layout;
  const h5 = await loadHdf5();
  const file = atEpoch(() => new h5.File(path, "w", { track_order: true }));
  try {
    const datasets = atEpoch(() => define(file, layout));
    const pixels = new Float32Array(cells.length);
    fill((variable, byCell, interval = 0) => {
      for (let pixel = 0; pixel < cells.length; pixel++) {
        const value = cells[pixel] < 0 ? null : byCell[cells[pixel]];
        pixels[pixel] = value === null || Number.isNaN(value) ? FILL : value;
      }
      atEpoch(() => datasets[variable].write_slice(intervals ? [[interval, interval + 1]] : [], pixels));
    });
  } finally {
    atEpoch(() => file.close());
  }
}

/** HDF5 stamps each object with the time, and h5wasm cannot turn that off. With the clock held, the bytes repeat. */
function atEpoch<Result>(synchronousWork: () => Result): Result {
  const { now } = Date;
  Date.now = () => 0;
  try {
    return synchronousWork();
  } finally {
    Date.now = now;
  }
}

function define(file: H5.File, layout: Layout): Record<string, H5.Dataset> {
  const { grid, intervals, title, synthetic, variables } = layout;
  describe(file, {
    Conventions: "CF-1.8",
    title: synthetic ? `${title} (synthetic)` : title,
    source: `suiden ${PACKAGE.version}`,
    synthetic: String(synthetic),
    comment: synthetic ? "Synthetic: simulated from made-up input, not from observations." : undefined,
  });
  const axes = addAxes(file, layout);
  describe(file.create_dataset({ name: "crs", data: Int32Array.of(0), shape: [] }), WGS_84);
  const shape = [...(intervals ? [intervals.length] : []), grid.height, grid.width];
  const storage = { maxshape: shape, chunks: intervals ? shape.with(0, 1) : shape, compression: 1, track_order: true };
  return Object.fromEntries(
    Object.entries(variables).map(([name, attributes]) => {
      // The library writes a dataset as it creates it, so this one starts empty and then grows.
      const dataset = file.create_dataset({ name, data: new Float32Array(), shape: shape.with(0, 0), ...storage });
      dataset.resize(shape);
      dataset.create_attribute("_FillValue", Float32Array.of(FILL));
      describe(dataset, { ...attributes, grid_mapping: "crs" });
      for (const [axis, scale] of axes.entries()) dataset.attach_scale(axis, scale);
      return [name, dataset];
    }),
  );
}

/** Text has a fixed length, since many readers do not know NetCDF 4's strings. */
function describe(owner: H5.File | H5.Dataset, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "number") owner.create_attribute(name, Float64Array.of(value));
    else if (value) owner.create_attribute(name, value, null, `A${Buffer.byteLength(value)}`);
  }
}

/** Returns the names of a map's dimensions. */
function addAxes(file: H5.File, { grid, intervals }: Layout): string[] {
  const addAxis = (name: string, bounds: readonly number[][], attributes: Attributes): string => {
    const middles = Float64Array.from(bounds, ([from, to]) => (from + to) / 2);
    const axis = file.create_dataset({ name, data: middles, track_order: true });
    axis.make_scale(name);
    describe(axis, { ...attributes, bounds: `${name}_bnds` });
    const data = Float64Array.from(bounds.flat());
    const edges = file.create_dataset({ name: `${name}_bnds`, data, shape: [bounds.length, 2] });
    edges.attach_scale(0, name);
    edges.attach_scale(1, "bnds");
    return name;
  };
  const even = (length: number, first: number, step: number): number[][] =>
    Array.from({ length }, (_, i) => [first + i * step, first + (i + 1) * step]);

  file.create_dataset({ name: "bnds", data: new Float32Array(2) }).make_scale(`${BARE_DIMENSION}${"2".padStart(10)}`);
  const time =
    intervals &&
    addAxis(
      "time",
      intervals.map(({ start, end }) => [start, end].map((minute) => (minute - intervals[0].start) / MINUTES_PER_DAY)),
      {
        standard_name: "time",
        long_name: "Time on the basin's own clock",
        units: `days since ${formatDate(intervals[0].start)} 00:00:00`,
        calendar: "proleptic_gregorian",
        axis: "T",
      },
    );
  const lat = { standard_name: "latitude", long_name: "Latitude", units: "degrees_north", axis: "Y" };
  const lon = { standard_name: "longitude", long_name: "Longitude", units: "degrees_east", axis: "X" };
  return [
    ...(time ? [time] : []),
    addAxis("lat", even(grid.height, grid.top, -grid.pixelHeight), lat),
    addAxis("lon", even(grid.width, grid.left, grid.pixelWidth), lon),
  ];
}
