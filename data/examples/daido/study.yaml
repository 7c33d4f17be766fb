# SYNTHETIC: the parameters and the wettest day are those that Ichikawa et al. give for the Daido River.
# The terrain, weather and records are made up, and the basin is far smaller. Its scores are no evidence of accuracy.
version: 2
name: Daido-like basin
synthetic: true
site:
  credits:
    - data: Terrain, weather and every record
      source: Made up by suiden's example generator
      terms: MIT licence. Nothing here was measured
    - data: The parameters, and the rain of 1 August 1982
      source: Y. Ichikawa, Y. Murata and M. Shiiba, 圃場容水量を考慮した流量流積関係式の集中化
model: hillslope
hillslope: { threshold_km2: 0.7, stages: 3 }
period: { start: 1981-01-01, end: 1982-12-31, warmup_years: 1 }
time_step_min: 60
terrain: { dem: dem.tif, clipped: true, snap_radius_m: 50 }
land_use: { rest: forest }
stations: stations.csv
weather: weather/*.csv
gauges: gauges.csv
flow: flow.csv
calibration: { start: 1981-01-01, end: 1981-12-31 }
validation: { start: 1982-01-01, end: 1982-12-31 }
parameters: # Section 4.1
  slope_roughness: 0.6
  slope_flow_exponent: 1.667
  slope_conductivity_ms: 0.015
  slope_effective_porosity: 0.2 # a porosity of 0.3, less the field capacity
  slope_field_capacity: 0.1
  slope_soil_m: 1
  slope_retention_exponent: 6
  channel_roughness: 0.05
