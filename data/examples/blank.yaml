# Paths start at this folder. Run "suiden check" after each edit; docs/reference/study.md lists every key.
version: 2 # the defaults to use; an upgrade of suiden does not change them
name: My river
# site: # see docs/guides/site.md
#   authors: [Your name]
#   credits: [{ data: Weather, source: Who measured it, terms: Their licence }]
period: { warmup_years: 2 } # without start and end, all the weather there is
terrain:
  dem: dem.tif # GeoTIFF or ESRI ASCII, in metres
  cell: jis-3 # Japan's 1 km mesh, or a size in metres
  # outlet: [138.2484, 37.1844] # lon, lat; without it, the most downstream gauge
  # Without a DEM, replace dem and cell by this line, with the lowest, median and highest ground (docs/reference/bands.md):
  # bands: { at: [138.25, 37.0], area_km2: 930, elevation_m: [183, 500, 1500] }
land_use:
  # shares: { paddy: 0.1, urban: 0.05 } # plain shares of the basin, or a map:
  # file: landcover.tif
  # classes: { forest: [1], upland: [2], paddy: [3], urban: [4], water: [5] }
  rest: forest
stations: stations.csv # id, lon, lat, elevation
weather: weather/*.csv # station, date, precipitation_mm, temperature_c, and any others
gauges: gauges.csv # id, lon, lat, area_km2, name
flow: flow/*.csv # gauge, date, discharge_m3s
# calibration: { start: 2015-01-01, end: 2019-12-31 }
# validation: { start: 2020-01-01, end: 2024-12-31 }
