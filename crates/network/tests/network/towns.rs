//! Small random towns with points on their roads, and an oracle that tries every simple path.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reknit_network::internal::{Directedness, Geography, Links, Names, Shapes, Space};
use reknit_network::{Network, Point, Side};

/// A link with a bend of its own. Each direction has its own toll.
#[derive(Debug)]
pub struct Road {
    pub ends: [usize; 2],
    pub weight: f64,
    pub is_two_way: bool,
    pub tolls: [f64; 2],
}

/// A source or a target. Two points with one label lie in one place, and are the same point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    Vertex(usize),
    Junction { label: usize, vertex: usize },
    OnRoad { label: usize, road: usize, share: f64 },
    Far { label: usize },
}

pub struct Town {
    pub random: ChaCha8Rng,
    pub network: Network,
    pub roads: Vec<Road>,
    pub closed: Vec<usize>,
    lines: Vec<[Point; 3]>,
    points: Vec<(End, Point)>,
}

impl Town {
    /// A ring, and further roads: loops, parallel ones, closed ones, and many of weight zero. Some vertices are zones.
    pub fn new(seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let (size, unit) = (random.random_range(3..8), [1.0, 0.37][seed as usize % 2]);
        let place = |random: &mut ChaCha8Rng| [0; 2].map(|_| random.random_range(1000.0..2000.0));
        let places: Vec<Point> = (0..size).map(|_| place(&mut random)).collect();
        let (mut links, mut shapes) = (Links::named(Names::new(None, vec!["toll".into()]).unwrap()), Shapes::default());
        let (mut roads, mut lines) = (Vec::new(), Vec::new());
        (0..size).for_each(|vertex| links.add_vertex(vertex as i64).unwrap());
        for number in 0..random.random_range(3..11) {
            let ends =
                if number < 3 { [number, (number + 1) % 3] } else { [0; 2].map(|_| random.random_range(0..size)) };
            let weights = [0.0, 0.0, 8.0, 16.0, 24.0, 56.0, f64::INFINITY];
            let weight = unit * weights[..if number < 3 { 6 } else { 7 }].choose(&mut random).unwrap();
            let tolls = [0; 2].map(|_| f64::from(random.random_range(-9..99)));
            let road = Road { ends, weight, is_two_way: random.random(), tolls };
            let directedness = if road.is_two_way { Directedness::Both } else { Directedness::Forward };
            links
                .add_numbered(
                    number as u32,
                    ends.map(|end| end as i64),
                    weight.into(),
                    directedness,
                    [&tolls[..1], &tolls[1..]],
                )
                .unwrap();
            let line = [places[ends[0]], place(&mut random), places[ends[1]]];
            // A loop with one bend would come back on itself.
            if ends[0] == ends[1] {
                shapes.push(&[line[0], line[1], [line[1][1], line[1][0]], line[2]]);
            } else {
                shapes.push(&line);
            }
            roads.push(road);
            lines.push(line);
        }
        let geography = Geography { shapes, ..Geography::of_places(Space::Plane, places) };
        let network = links.into_network().unwrap().with_map(geography).unwrap();
        let closed: Vec<_> = (3..size).filter(|_| random.random_bool(0.3)).collect();
        let mut network = network.with_centroids(&network.select(closed.iter().map(|&it| it as i64)).unwrap()).unwrap();
        if seed.is_multiple_of(3) {
            network = Network::from_bytes(&network.to_bytes().unwrap()).unwrap();
        }
        let mut town = Self { random, network, roads, closed, lines, points: Vec::new() };
        town.points = (0..14).map(|label| town.point(label)).collect();
        town
    }

    /// Points crowd on a few roads, and often share a place.
    fn point(&mut self, label: usize) -> (End, Point) {
        let road = self.random.random_range(0..self.roads.len()).max(self.random.random_range(0..3));
        let ([start, bend, end], [from, to]) = (self.lines[road], self.roads[road].ends);
        let line = if from == to { vec![start, bend, [bend[1], bend[0]], end] } else { vec![start, bend, end] };
        let share = f64::from(self.random.random_range(0..8)) / 8.0;
        let (mut left, mut point) = (share * Space::Plane.length(&line), start);
        for &[a, b] in line.array_windows() {
            let length = Space::Plane.distance(a, b);
            if (0.0..length).contains(&left) {
                point = [0, 1].map(|axis| a[axis] + (b[axis] - a[axis]) * left / length);
            }
            left -= length;
        }
        // A road outside the largest component takes no points.
        let is_near = self.network.snap([("", point)], 0.0).is_ok_and(|side| side.gaps().unwrap()[0] < 1e-6);
        let end = match is_near {
            false => End::Far { label },
            true if share == 0.0 => End::Junction { label, vertex: from },
            true => End::OnRoad { label, road, share },
        };
        // A far point lies on the diagonal, where it cannot look as if its coordinates were swapped.
        (end, if is_near { point } else { [1500.5; 2] })
    }

    /// Some vertices, or some different points.
    pub fn side(&mut self, count: usize, has_points: bool) -> (Side, Vec<End>) {
        if !has_points {
            let vertices: Vec<_> =
                (0..count).map(|_| self.random.random_range(0..self.network.vertex_count())).collect();
            let side = self.network.select(vertices.iter().map(|&vertex| vertex as i64)).unwrap();
            return (side, vertices.into_iter().map(End::Vertex).collect());
        }
        let labels = rand::seq::index::sample(&mut self.random, self.points.len(), count);
        let side =
            self.network.snap(labels.iter().map(|label| (label.to_string(), self.points[label].1)), 1e-6).unwrap();
        (side, labels.iter().map(|label| self.points[label].0).collect())
    }

    /// The weight and the toll of going along one road from one share of it to another, if that direction is allowed.
    fn stretch(&self, road: usize, from: f64, to: f64) -> Option<(f64, f64)> {
        let (road, share) = (&self.roads[road], (to - from).abs());
        (to >= from || road.is_two_way).then(|| (road.weight * share, road.tolls[usize::from(to < from)] * share))
    }

    /// The vertices by which a trip can leave or reach an end, each with the weight and the toll of getting there.
    fn gates(&self, end: End, is_source: bool) -> Vec<(usize, (f64, f64))> {
        match end {
            End::Vertex(vertex) | End::Junction { vertex, .. } => vec![(vertex, (0.0, 0.0))],
            End::Far { .. } => Vec::new(),
            End::OnRoad { road, share, .. } => Vec::from_iter([0, 1].into_iter().filter_map(|end| {
                let (from, to) = if is_source { (share, end as f64) } else { (end as f64, share) };
                Some((self.roads[road].ends[end], self.stretch(road, from, to)?))
            })),
        }
    }

    /// The distance, and the toll of each shortest path that visits no vertex twice.
    pub fn expected(&self, source: End, target: End) -> (f64, Vec<f64>) {
        if source == target {
            return (0.0, vec![0.0]);
        }
        let mut trips = Vec::new();
        if let (End::OnRoad { road, share: from, .. }, End::OnRoad { road: other, share: to, .. }) = (source, target) {
            trips.extend(self.stretch(road, from, to).filter(|_| road == other));
        }
        let arrivals = self.gates(target, false);
        let mut open =
            Vec::from_iter(self.gates(source, true).into_iter().map(|(vertex, so_far)| (vec![vertex], so_far)));
        while let Some((path, (weight, toll))) = open.pop() {
            let at = path[path.len() - 1];
            trips.extend(arrivals.iter().filter(|gate| gate.0 == at).map(|(_, last)| (weight + last.0, toll + last.1)));
            for (road, side) in
                self.roads.iter().flat_map(|road| (0..1 + usize::from(road.is_two_way)).map(move |it| (road, it)))
            {
                let may_go_on = path.len() == 1 || !self.closed.contains(&at);
                if may_go_on && road.ends[side] == at && !path.contains(&road.ends[1 - side]) {
                    open.push((
                        [&path[..], &[road.ends[1 - side]]].concat(),
                        (weight + road.weight, toll + road.tolls[side]),
                    ));
                }
            }
        }
        let distance = trips.iter().map(|trip| trip.0).fold(f64::INFINITY, f64::min);
        let tolls = trips.iter().filter(|trip| trip.0 <= distance + 1e-6).map(|trip| trip.1);
        (distance, if distance.is_finite() { tolls.collect() } else { vec![f64::INFINITY] })
    }
}
