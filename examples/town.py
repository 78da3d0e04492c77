"""Writes the streets of a synthetic town twice: as a GIS layer, town.geojson, and as OpenStreetMap data, town.osm.

The town is a grid with gaps. Its two main streets are three times as fast as the others.
"""

import json
import random

random.seed(1)
junctions = {
    (i, j): [8 + (i + random.random() / 2) / 700, 50 + (j + random.random() / 2) / 1100]
    for i in range(44)
    for j in range(28)
}
streets = []
neighbours = [(a, b) for a in junctions for b in [(a[0] + 1, a[1]), (a[0], a[1] + 1)] if b in junctions]
for a, b in neighbours:
    name = "Mill Road" if a[0] == b[0] == 30 else "High Street" if a[1] == b[1] == 10 else None
    if name or random.random() < 0.85:
        streets.append((a, b, name, 45 if name else 15))

features = [
    {
        "type": "Feature",
        "properties": {"kmh": kmh},
        "geometry": {"type": "LineString", "coordinates": [junctions[a], junctions[b]]},
    }
    for a, b, _, kmh in streets
]
with open("town.geojson", "w") as file:
    json.dump({"type": "FeatureCollection", "features": features}, file)

ids = {junction: number for number, junction in enumerate(junctions, 1)}
with open("town.osm", "w") as file:
    file.write('<osm version="0.6">\n')
    for junction, (lon, lat) in junctions.items():
        file.write(f'<node id="{ids[junction]}" lon="{lon:.7f}" lat="{lat:.7f}"/>\n')
    for number, (a, b, name, kmh) in enumerate(streets, 1):
        tags = {"highway": "primary" if name else "residential", "maxspeed": kmh, "name": name}
        tag_list = "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items() if value)
        file.write(f'<way id="{number}"><nd ref="{ids[a]}"/><nd ref="{ids[b]}"/>{tag_list}</way>\n')
    file.write("</osm>\n")
