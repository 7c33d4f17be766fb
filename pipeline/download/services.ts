/** The public services, from their own documentation. An environment variable points each at a mirror. */
import type { TileEncoding } from "../../loaders/elevation-tile.js";
import type { Credit } from "../../presentation/study.js";

export interface TileService {
  template: string;
  encoding: TileEncoding;
  maxZoom: number;
  credit: Credit;
}

function baseOf(variable: string, usual: string): string {
  return (process.env[variable] || usual).replace(/\/+$/, "");
}

/** West, south, east and north of Japan's islands. It holds other countries too, where GSI has no land. */
export const AROUND_JAPAN = [122.9, 20.4, 154, 45.6] as const;

export const gsiTiles = (): TileService => ({
  template: `${baseOf("SUIDEN_GSI_URL", "https://cyberjapandata.gsi.go.jp/xyz")}/dem_png/{z}/{x}/{y}.png`,
  encoding: "gsi",
  maxZoom: 14,
  credit: {
    data: "Terrain, joined from elevation tiles",
    source: "Geospatial Information Authority of Japan (国土地理院 地理院タイル)",
    url: "https://maps.gsi.go.jp/development/ichiran.html",
    terms: "国土地理院コンテンツ利用規約: name the source, and say that it was processed",
  },
});

export const terrariumTiles = (): TileService => ({
  template: `${baseOf("SUIDEN_TERRARIUM_URL", "https://s3.amazonaws.com/elevation-tiles-prod")}/terrarium/{z}/{x}/{y}.png`,
  encoding: "terrarium",
  maxZoom: 15,
  credit: {
    data: "Terrain, joined from elevation tiles",
    source: "Mapzen Terrain Tiles, from SRTM and GMTED2010 of the U.S. Geological Survey and from national surveys",
    url: "https://github.com/tilezen/joerd/blob/master/docs/attribution.md",
    terms: "Open data. Its page of attribution gives the credit that each country's source asks for",
  },
});

export const openMeteoUrl = (): string =>
  `${baseOf("SUIDEN_OPEN_METEO_URL", "https://archive-api.open-meteo.com")}/v1/archive`;

export const OPEN_METEO_CREDIT: Credit = {
  data: "Daily weather, from a reanalysis",
  source: "Open-Meteo.com, from ERA5 and ERA5-Land of the Copernicus Climate Change Service",
  url: "https://open-meteo.com/",
  terms: "CC BY 4.0. The free service is for non-commercial use",
};

/** `tile` names its south-west corner, such as N36E138. */
export const worldCoverUrl = (tile: string): string =>
  `${baseOf("SUIDEN_WORLDCOVER_URL", "https://esa-worldcover.s3.eu-central-1.amazonaws.com")}/v200/2021/map/ESA_WorldCover_10m_2021_v200_${tile}_Map.tif`;

export const WORLDCOVER_CREDIT: Credit = {
  data: "Land cover in 2021",
  source:
    "© ESA WorldCover project 2021 / Contains modified Copernicus Sentinel data (2021) processed by ESA WorldCover consortium",
  url: "https://esa-worldcover.org/",
  terms: "CC BY 4.0",
};
