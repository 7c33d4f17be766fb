# SYNTHETIC: every file here is made up, after the areas of Yoshida's Table 6.1 and the storms of his Table 6.2.
# It shows the method of chapter 6 in a study. Its scores are no evidence of accuracy.
version: 2
name: Terraced basins
synthetic: true
site:
  credits:
    - data: Terrain, land use and every record
      source: Made up by suiden's example generator
      terms: MIT licence. Nothing here was measured
    - data: The areas and storms that the made-up data follow
      source: T. Yoshida, Development of a catchment-scale water circulation model for irrigated-paddy-dominant watersheds (thesis)
period: { start: 2007-11-01, end: 2009-11-30, warmup_years: 1 }
terrain:
  dem: dem.tif
  cell: 100
  snap_radius_m: 30
  clipped: true
  separate_rivers: true
  channel_width: { coefficient: 2 }
land_use:
  file: landcover.tif
  classes: { forest: [1], paddy: [2], abandoned_paddy: [3] }
stations: stations.csv
weather: weather/*.csv # rain every 10 minutes, and temperatures by the day
gauges: gauges.csv
flow: flow/*.csv
storms: {} # the daily run hands its state to a 10-minute run before each storm
paddy: # 6.4.1.3
  ponds: all_year
  season: { start: 05-01, end: 09-30 }
  calendar:
    - { start: 08-16, end: 09-30, requirement_factor: 0 }
calibration: # 6.4.2: fitted on the forest basin, and carried to the other two
  gauges: { forest: 1 }
  parameters:
    { baseflow_m2_d: true, baseflow_decay_mm: true, drainage_delay_d_mm: true, saturated_share: true, slow_share: true }
parameters:
  paddy_outlet_mm: 300
  management_depth_mm: 50
  unit_requirement_mm_d: 10
  irrigation_efficiency: 1
  growing_d: 125
  baseflow_m2_d: 20
  baseflow_decay_mm: 25
  roughness_forest: 0.6
  roughness_paddy: 1
