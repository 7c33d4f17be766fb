# SYNTHETIC: every file here is made up. The land-use shares are those of Takeuchi's plain beside Lake Biwa.
# It shows that paper's model in a study. Its scores are no evidence of accuracy.
version: 2
name: Fan beside a lake
synthetic: true
site:
  credits:
    - data: Terrain, layers and every record
      source: Made up by suiden's example generator
      terms: MIT licence. Nothing here was measured
model: aquifer
period: { warmup_years: 1 }
time_step_min: 360
terrain: { dem: dem.tif }
land_use: { rest: urban }
stations: stations.csv
weather: weather/*.csv
gauges: gauges.csv
flow: flow.csv
aquifer:
  outline: outline.geojson
  size_m: 110
  land_use: land-use.geojson
  blocks: blocks.geojson
  drains: drains.geojson
  thickness_m: 25
  fixed_heads:
    lake: { file: lake.geojson, level_m: { 01-15: 84.3, 05-01: 84.6, 07-15: 84.2 } }
    river: { file: river.geojson }
  outlets:
    main: { at: [136.03404, 35.40082], level_m: { 01-15: 84.3, 05-01: 84.6, 07-15: 84.2 } }
  inflows:
    spring: { at: [135.99771, 35.40082], m3s: 0.06 }
  drops:
    fan: { at: [136.01257, 35.40082], height_m: 0.6 }
  weirs:
    lower: { at: [136.02633, 35.40082], height_m: { 04-25: 1, 09-11: 0 } }
  intakes:
    pump: { at: [136.02523, 35.40082], m3s: { 04-25: 0.1, 09-11: 0 } }
calibration: { start: 2008-01-01, end: 2008-06-30 }
validation: { start: 2008-07-01, end: 2008-12-31 }
parameters:
  aquifer_conductivity_m_d: 40
