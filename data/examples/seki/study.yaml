# SYNTHETIC: every file here is made up, after the published figures of Yoshida's Seki River.
# It shows how a study is laid out. Its scores are no evidence of accuracy.
version: 2
name: Seki-like basin
synthetic: true
site:
  credits:
    - data: Terrain, land use and every record
      source: Made up by suiden's example generator
      terms: MIT licence. Nothing here was measured
    - data: The basin's size, climate and irrigation works, which the made-up data follow
      source: T. Yoshida, Development of a catchment-scale water circulation model for irrigated-paddy-dominant watersheds (thesis)
period: { start: 1976-01-01, warmup_years: 1 } # up to the end of the weather
terrain:
  dem: dem.tif
  mask: basin.geojson
  cell: jis-3
  outlet: [138.25, 37.18]
land_use:
  file: landcover.tif
  classes: { forest: [1], upland: [2], paddy: [3], rainfed_paddy: [4], urban: [5], water: [6] }
stations: ame_master.csv # laid out as JMA's station master
weather: weather/*.csv # as JMA's downloads; a new year's file only needs to be dropped here
normals: normals.tif
gauges: gauges.csv
flow: flow/*.dat # as the tables of 水文水質データベース
reservoir_records: reservoirs.csv
snow_surveys: snow-surveys.csv
snow:
  images: snow/*.tif # k_sl is fitted to their snow lines, except in the validation period
  classes: { snow: [1], bare: [0], unknown: [2] }
  zones: snow/zones.geojson
calibration: { start: 1998-01-01, end: 2002-12-31 }
validation: { start: 2003-01-01, end: 2007-12-31 }
irrigation:
  demand: planned # the thesis's fixed ration. Remove this line for what the crop needs in each day's weather
  gis:
    dams: gis/dams.geojson
    headworks: gis/headworks.geojson
    pumps: gis/pumps.geojson
    canals: gis/canals.geojson
    areas: gis/areas.geojson
  reservoirs: # these add to the dams of the same id in the layer
    sasagamine: { power_m3s: 3.28, serves: itakura, release_season: { start: 06-01, end: 09-10 } }
    nojiri: { serves: sekikawa } # as in the thesis. With "serves: itakura", both lakes share that weir
    shozenji: { municipal_m3s: 0.3, piped: true } # the thesis gives no rate
