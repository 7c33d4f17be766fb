import { OBSERVED_VARIABLES, type ObservedVariable } from "../../model/weather/observations.js";
import { squeeze } from "./squeeze.js";
import { measureOf } from "./units.js";

const SPELLINGS = {
  id: "id,station,gauge,station_id,gauge_id,site,site_id,reservoir,dam,weir,canal,code,地点,地点番号,観測所,観測地点,観測所番号,観測所記号,ダム,頭首工,取水口",
  name: "name,station_name,gauge_name,site_name,名称,名前,地点名,観測所名,ダム名,頭首工名",
  date: "date,日付,年月日,観測日,調査日",
  time: "time,datetime,timestamp,日時,時刻,時間,年月日時,観測日時",
  year: "year,yyyy,年,西暦",
  month: "month,月",
  day: "day,日",
  hour: "hour,時",
  minute: "minute,分",
  unit: "unit,units,単位",
  variable: "variable,element,項目,要素",
  value: "value,値,観測値",
  lon: "lon,longitude,lng,long,lon_deg,longitude_deg,経度,経度(度),東経",
  lat: "lat,latitude,lat_deg,latitude_deg,緯度,緯度(度),北緯",
  lon_minutes: "経度(分)",
  lat_minutes: "緯度(分)",
  elevation: "elevation,elevation_m,elev,elev_m,altitude,altitude_m,標高,標高(m),海面上の高さ(m)",
  area_km2: "area_km2,catchment_km2,catchment_area_km2,流域面積,流域面積(km2)",
  side: "side,ダムとの位置",
  wind_height_m: "wind_height_m,風速計の高さ(m)",
  catch_coefficient_sm: "catch_coefficient_sm",
} as const;

export type Column = keyof typeof SPELLINGS | ObservedVariable;

const COLUMNS = new Map(
  Object.entries(SPELLINGS).flatMap(([column, names]) =>
    names.split(",").map((name) => [squeeze(name), column as Column] as const),
  ),
);

export function columnOf(heading: string): Column | undefined {
  return COLUMNS.get(squeeze(heading)) ?? measureOf(heading)?.variable;
}

export function isObserved(column: Column | undefined): column is ObservedVariable {
  return OBSERVED_VARIABLES.includes(column as ObservedVariable);
}

/** Whether these headings say when. */
export function isTimed(headings: readonly string[]): boolean {
  const columns = headings.map(columnOf);
  return (
    columns.includes("date") || columns.includes("time") || (columns.includes("year") && columns.includes("month"))
  );
}
