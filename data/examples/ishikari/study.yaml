# SYNTHETIC: every file here is made up, after the climate that Usutani et al. give for the Ishikari basin.
# It shows their methods in a study. Its scores are no evidence of accuracy.
version: 2
name: Ishikari-like basin
synthetic: true
site:
  credits:
    - data: Terrain, land use and every record
      source: Made up by suiden's example generator
      terms: MIT licence. Nothing here was measured
    - data: The climate that the made-up data follow
      source: T. Usutani, M. Nakatsugawa and K. Kudo, Quantitative analysis of hydrologic process in the Ishikari River catchment area
model: tank
methods:
  heat_balance: two_layer
  slope_radiation: integrated
  snowfall: depth
period: { start: 1997-10-01, end: 2001-09-30, warmup_years: 1 }
terrain:
  dem: dem.tif
  cell: jis-3
land_use:
  file: landcover.tif
  classes: { forest: [1], upland: [2], urban: [3] }
stations: stations.csv
weather: weather/*.csv
gauges: gauges.csv
flow: flow.csv
interpolation: # the paper's Table 2
  temperature: { method: kriging, radius_km: 100 }
  sunshine: { method: kriging, radius_km: 70 }
  precipitation: regression
  snowfall: regression
  humidity: inverse_distance
wind: { method: mass_consistent, upper: upper-wind.csv }
calibration: { start: 1997-10-01, end: 1999-09-30 }
validation: { start: 1999-10-01, end: 2001-09-30 }
parameters:
  temperature_lapse_c_km: 5.1
  canopy_efficiency_forest: 0.4 # set to match the water balance, as the paper sets its Table 3
