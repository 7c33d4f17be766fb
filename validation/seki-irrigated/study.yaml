# The real Seki River with the facilities of Yoshida 3.3.2 and 3.3.3.
# APPROXIMATE: no public layer of headworks was found, so each place is a reading of the thesis's text against the terrain.
# Capacities, areas and the hydropower release are the thesis's. It gives no municipal rate, so that is a guess.
extends: ../../../shared/basins/seki/study.yaml
name: Seki River with irrigation
irrigation:
  approximate: true
  reservoirs:
    sasagamine:
      name: Sasagamine
      at: [138.076, 36.858]
      capacity_m3: 9200000
      power_m3s: 3.28
      serves: itakura
      release_season: { start: 06-01, end: 09-10 }
    nojiri:
      name: Lake Nojiri
      at: [138.205, 36.835]
      capacity_m3: 9800000
      serves: itakura
      release_season: { start: 06-01, end: 09-10 }
    shozenji: { name: Shozenji, at: [138.183, 37.146], capacity_m3: 4000000, municipal_m3s: 0.3, piped: true }
  weirs:
    itakura: { name: Itakura, at: [138.273, 36.968] } # 4 km above the place that drains Futagojima's 397 km²
    sekikawa: { name: Sekikawa, at: [138.265, 37.04] } # further down, at the head of the left bank's paddies
    kenshoji: { name: Kenshoji, at: [138.41, 37.157] } # where the Hokura River leaves the hills
  districts:
    itakura: { area_ha: 5000, bank: right } # the Uwae and Nakae canals
    sekikawa: { area_ha: 600, bank: left } # the Inari-Nakae canal
    kenshoji: { area_ha: 1600 } # the Obuke canal
