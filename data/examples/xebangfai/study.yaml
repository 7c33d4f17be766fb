# SYNTHETIC: every file here is made up, after the size, slopes and capacities that Yoshida gives for the Xe Bang Fai.
# It shows the flood model in a study. Its scores are no evidence of accuracy.
version: 2
name: Xe Bang Fai-like basin
synthetic: true
site:
  credits:
    - data: Terrain, land use and every record
      source: Made up by suiden's example generator
      terms: MIT licence. Nothing here was measured
    - data: The size, slopes and capacities that the made-up data follow
      source: T. Yoshida, Development of a catchment-scale water circulation model for irrigated-paddy-dominant watersheds (thesis)
period: { start: 2004-01-01, end: 2008-12-31, warmup_years: 1 }
terrain:
  dem: dem.tif
  cell: 2000
  outlet: [104.80474, 17.0]
  rivers: river.geojson
  clipped: true
land_use:
  file: landcover.tif
  classes: { forest: [1], rainfed_paddy: [2] }
stations: stations.csv
weather: weather/*.csv
gauges: gauges.csv
flow: flow.csv
paddy:
  season: { start: 06-01, end: 10-31 }
floods:
  dem: plain-dem.tif # finer than terrain.dem
  benchmarks: stations.csv
  stages: mekong.csv
  points: # the capacities are those of 5.4.1
    mahaxay: { name: Mahaxay, at: mahaxay, capacity_m3s: 1822, crest_m: 158.5, width_m: 130, slope: 0.000143 }
    bridge: { name: Bridge, at: bridge, capacity_m3s: 2649, crest_m: 144.5, width_m: 200, slope: 0.0001 }
    mouth:
      name: Mouth
      at: outlet
      capacity_m3s: 3621
      crest_m: 141
      width_m: 270
      slope: 0.0000667
      main_river:
        length_km: 10
        upstream: { station: Thakhek, km: 50, zero_m: 130 }
        downstream: { station: Savannakhet, km: 40, zero_m: 125 }
  extents:
    radar: { date: 2008-08-12, radar: radar/synthetic.tif, water: radar/water.geojson, land: radar/land.geojson }
  map_dates: [2008-08-12]
calibration: { start: 2004-01-01, end: 2006-12-31 }
validation: { start: 2007-01-01, end: 2008-12-31 }
parameters:
  precipitation_gradient_per_km: 0
  runoff_delay_d: 3
  baseflow_decay_mm: 60
  saturated_share: 0.25
