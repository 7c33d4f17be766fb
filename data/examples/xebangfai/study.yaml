# SYNTHETIC: every file here is made up, after the size, slopes and capacities that Yoshida gives for the Xe Bang Fai.
# It shows the flood model and a dry-season crop. Its scores are no evidence of accuracy.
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
  classes: { forest: [1], rainfed_paddy: [2], paddy: [3] }
stations: stations.csv
weather: weather/*.csv
gauges: gauges.csv
flow: flow.csv
paddy:
  season: { start: 06-01, end: 10-31 }
irrigation: # made up, to show a second crop in the dry season
  weirs:
    pumps: { name: Pumping station, at: [105.29302, 17.0], pump: true, capacity_m3s: 16, pass_m3s: 12 }
  districts:
    pumps:
      name: Pumped district
      polygon: [[105.2132, 16.9277], [105.2883, 16.9277], [105.2883, 17.0723], [105.2132, 17.0723]]
      cropping:
        - share: 0.5
          crops:
            - { transplant: 06-20, growing_d: 115 }
            - { transplant: 12-20, growing_d: 105, puddling_d: 15 }
        - share: 0.5 # rain-fed, with water only to save the crop
          water: supplementary
          crops: [{ season: { start: 06-01, end: 10-31 } }]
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
