"""Writes a synthetic town: its streets as town.geojson, and its three clinics as town-clinics.csv.

Two main streets are three times as fast as the others.
"""

import json
import random

random.seed(1)
spots = {
    (i, j): [8 + (i + random.random() / 2) / 700, 50 + (j + random.random() / 2) / 1100]
    for i in range(44)
    for j in range(28)
}
streets = []
for (i, j), (k, m) in [(a, b) for a in spots for b in [(a[0] + 1, a[1]), (a[0], a[1] + 1)] if b in spots]:
    is_main = i == k == 30 or j == m == 10
    if is_main or random.random() < 0.85:
        line = {"type": "LineString", "coordinates": [spots[i, j], spots[k, m]]}
        streets.append({"type": "Feature", "properties": {"kmh": 45 if is_main else 15}, "geometry": line})
with open("town.geojson", "w") as file:
    json.dump({"type": "FeatureCollection", "features": streets}, file)
with open("town-clinics.csv", "w") as file:
    file.write("id,lon,lat,doctors\nwest,8.012,50.018,3\ncentre,8.043,50.009,8\nsouth,8.022,50.003,2\n")
