/** The thesis's facilities (Yoshida 3.3.2) at made-up places, and thirteen made-up small districts, as GIS layers. */
import { type Km, toLonLat } from "./geography.js";

interface System {
  id: string;
  name: string;
  intake: Km;
  pump?: boolean;
  /** From the intake on. */
  canals: Km[][];
  areas: Record<string, Km[]>;
}

const DAMS: { id: string; name: string; at: Km; capacity_m3: number }[] = [
  { id: "sasagamine", name: "Sasagamine", at: [-14.2, -36], capacity_m3: 9.2e6 },
  { id: "nojiri", name: "Lake Nojiri", at: [-2.9, -38.6], capacity_m3: 9.8e6 },
  { id: "shozenji", name: "Shozenji", at: [-6.6, -10.8], capacity_m3: 4e6 },
];

// biome-ignore format: a path reads better as a list of points
const MAIN_SYSTEMS: System[] = [
  {
    id: "itakura", name: "Itakura", intake: [2.1, -20.2],
    canals: [[[2.1, -20.2], [3, -17], [5.4, -13.4], [6, -9], [6, -4.5]], [[3, -17], [2.9, -12], [3.2, -7], [3, -2.8]]],
    areas: {
      Uwae: [[4.4, -15.6], [5.4, -15.6], [5.9, -12], [7, -10.4], [7, -5.4], [6.4, -3], [4.8, -3], [4.4, -8]],
      Nakae: [[2, -15.8], [4.4, -15.6], [4.4, -8], [4.8, -3], [4.6, -2.2], [1.6, -2.2], [2, -6.4], [1.6, -11]],
    },
  },
  {
    id: "sekikawa", name: "Sekikawa", intake: [1.7, -15.2],
    canals: [[[1.7, -15.2], [0.2, -14], [0, -11]]],
    areas: { "Inari-Nakae": [[-1.1, -14.7], [1.1, -14.7], [1.1, -11.2], [-1.1, -11.2]] },
  },
  {
    id: "kenshoji", name: "Kenshoji", intake: [13.2, -3.6],
    canals: [[[13.2, -3.6], [10, -1.2], [7.6, -0.4], [5, 0.4]]],
    areas: { Obuke: [[4.7, -0.9], [7.6, -1.4], [10.3, -2], [10.3, 1.3], [4.7, 1.7]] },
  },
];

/** The river, the intake, and the middle of a small square of paddies. */
// biome-ignore format: a table reads better a row to a line
const SMALL_SYSTEMS: [river: string, intake: Km, middle: Km, pump?: boolean][] = [
  ["Yashiro", [-2.9, -15.6], [-2.9, -12.8]],
  ["Yashiro", [-2.1, -13.4], [-1.8, -11.8]],
  ["Yashiro", [-0.9, -11], [-2.9, -10.9], true],
  ["Bessho", [6.1, -17], [6.4, -14.6]],
  ["Iida", [11.4, -12.6], [8.7, -11.9]],
  ["Iida", [9.8, -10.8], [8.7, -10]],
  ["Iida", [8.4, -9.3], [7.6, -7.4]],
  ["Hokura", [14.2, -3.8], [9.9, -4.1]],
  ["Hokura", [10.4, -3.2], [7.6, -4.1]],
  ["Hokura", [3.6, -1.4], [2.9, 0.2], true],
  ["Shozenji", [-4.9, -7.8], [-3.8, -6.6]],
  ["Shozenji", [-3.2, -5.7], [-2.8, -4]],
  ["Shozenji", [-1.9, -4.6], [-0.6, -4.9]],
];
const HALF_SIDE_KM = 0.65;

function smallSystem([river, intake, [east, north], pump]: (typeof SMALL_SYSTEMS)[number], index: number): System {
  const name = `${river} ${SMALL_SYSTEMS.slice(0, index + 1).filter(([other]) => other === river).length}`;
  const corners = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  const square = corners.map(([x, y]): Km => [east + x * HALF_SIDE_KM, north + y * HALF_SIDE_KM]);
  return {
    id: name.toLowerCase().replace(" ", "-"),
    name,
    intake,
    pump,
    canals: [[intake, [east, north]]],
    areas: { [name]: square },
  };
}

function layer(features: readonly [properties: object, type: string, coordinates: unknown][]): string {
  return JSON.stringify({
    type: "FeatureCollection",
    features: features.map(([properties, type, coordinates]) => ({
      type: "Feature",
      properties,
      geometry: { type, coordinates },
    })),
  });
}

/** No feature names its system, so the canals and the overlaps must link them, as in the thesis. */
export function facilityLayers(): Record<string, string> {
  const systems = [...MAIN_SYSTEMS, ...SMALL_SYSTEMS.map(smallSystem)];
  const intakes = (pumps: boolean): string =>
    layer(
      systems
        .filter(({ pump = false }) => pump === pumps)
        .map(({ id, name, intake }) => [{ id, name }, "Point", toLonLat(intake)]),
    );
  return {
    "gis/dams.geojson": layer(DAMS.map(({ at, ...properties }) => [properties, "Point", toLonLat(at)])),
    "gis/headworks.geojson": intakes(false),
    "gis/pumps.geojson": intakes(true),
    "gis/canals.geojson": layer(
      systems.flatMap(({ canals }) => canals).map((line) => [{}, "LineString", line.map(toLonLat)]),
    ),
    "gis/areas.geojson": layer(
      systems
        .flatMap(({ areas }) => Object.entries(areas))
        .map(([name, ring]) => [{ name }, "Polygon", [[...ring, ring[0]].map(toLonLat)]]),
    ),
  };
}
