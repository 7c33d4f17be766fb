# SYNTHETIC: the reaches, soils, paddies and calendar are those that Sakaguchi publishes for the Arata basin.
# The network, weather, deliveries and records are made up. Its scores are no evidence of accuracy.
version: 2
name: Arata-like basin
synthetic: true
site:
  credits:
    - data: The network, weather, deliveries and every record
      source: Made up by suiden's example generator
      terms: MIT licence. Nothing here was measured
    - data: Reaches, soils, paddies and the calendar
      source: A. Sakaguchi (2014), Improvement of a watershed model SWAT to support water management in paddy fields (thesis)
model: hru
methods: { paddy: module, nitrate: experimental }
period: { start: 2004-10-01, end: 2006-09-30, warmup_years: 3 }
stations: stations.csv
weather: weather.csv
gauges: gauges.csv
flow: flow.csv
sediment: sediment.csv
paddy: # Fig. 2.22
  season: { start: 04-28, end: 10-03 }
  calendar: [{ start: 07-05, end: 07-15, drained: true }]
hru:
  subbasins: subbasins.csv
  units: units.csv
  soils: soils.csv
  deliveries: deliveries.csv
  puddling: { day: 05-28, days: 14 }
  covers: # Tables 2.1, 2.3, 2.6 and 3.6
    paddy: { crops: [{ planting: 06-01, harvest: 10-10 }] }
    upland: # tobacco, and then cabbage
      irrigated: true
      usle_p: 0.13
      crops:
        - { planting: 03-20, harvest: 07-31, heat_units: 1400, peak_leaf_area: 4 }
        - { planting: 09-10, harvest: 02-15, heat_units: 2300, base_c: 1 }
    tea: { land_use: upland, irrigated: true, curve_number: 58, usle_c: 0.01, usle_p: 0.13, leaf_area: 4, crops: [] }
    orchard: { land_use: upland, irrigated: true, curve_number: 58, usle_c: 0.1, usle_p: 0.13, leaf_area: 2, crops: [] }
    grass: { land_use: upland, curve_number: 61, usle_c: 0.003, usle_p: 1, leaf_area: 2.5, crops: [] }
  ponds: # Table 2.2; their sub-basins are made up
    I: { subbasin: 7, area_ha: 0.1, catchment_pct: 5, conductivity_mm_h: 0.004 }
    II: { subbasin: 13, area_ha: 1, catchment_pct: 50, conductivity_mm_h: 0.004 }
    III: { subbasin: 16, area_ha: 1, catchment_pct: 40, conductivity_mm_h: 0.004 }
calibration: { start: 2005-10-01, end: 2006-09-30 }
validation: { start: 2004-10-01, end: 2005-09-30 }
parameters: # Tables 3.1 and 3.6
  potential_percolation_mm_d: 20
  curve_number_factor: 0.75
  soil_evaporation_compensation: 0.994
  uptake_compensation: 0.907
  recharge_delay_d: 221
  baseflow_recession_per_d: 0.669
  baseflow_threshold_mm: 347.5
  revap_threshold_mm: 416.5
  revap_share: 0.035
  resuspension_coefficient: 0.08
  resuspension_exponent: 2.267
  channel_erodibility: 0 # the channels are concrete
