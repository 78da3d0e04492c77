//! The geometry of a feature, and how it is parsed from a cell that holds well-known text (WKT) or well-known binary
//! (WKB).

use geo_traits::{
    CoordTrait, Dimensions, GeometryTrait, GeometryType, LineStringTrait, MultiLineStringTrait, MultiPointTrait,
    PointTrait,
};
use reknit_network::Point;
use wkt::Wkt;

/// The usual names of a geometry column, in the form that `plain_name` gives, separated by `|`.
pub const GEOMETRY: &str = "geometry|wkt|geom|the_geom|shape|wkb_geometry|wkt_geom|geom_way";

/// A point and its height. The height is NaN if the geometry has none.
pub type Position = (Point, f64);

#[derive(Clone, Default)]
pub enum Geometry {
    #[default]
    Absent,
    Point(Point),
    /// One or more lines, each with at least two positions.
    Lines(Vec<Vec<Position>>),
    /// A geometry of a type that we do not use. This holds the type's name.
    Other(String),
    /// An invalid geometry. This holds the message that says what is wrong with it.
    Faulty(&'static str),
}

impl Geometry {
    pub fn of_point(point: Point) -> Self {
        match point.map(f64::is_finite) {
            [true, true] => Self::Point(point),
            // This is how WKB writes an empty point.
            _ if point.iter().all(|value| value.is_nan()) => Self::Absent,
            _ => Self::Faulty("the point's coordinates are not two numbers"),
        }
    }

    pub fn of_lines(mut lines: Vec<Vec<Position>>) -> Self {
        lines.retain(|line| !line.is_empty());
        let is_line = |line: &Vec<Position>| line.len() > 1 && line.iter().flat_map(|it| it.0).all(f64::is_finite);
        match lines.iter().all(is_line) {
            _ if lines.is_empty() => Self::Absent,
            true => Self::Lines(lines),
            false => Self::Faulty("a line needs two points or more, each of two numbers"),
        }
    }

    /// Parses a cell that holds WKT or WKB. The WKB may be written in hexadecimal digits, as PostGIS exports it.
    pub fn of_cell(cell: &[u8]) -> Self {
        match cell {
            [] | b"None" | b"NA" | b"NULL" | b"nan" => Self::Absent,
            [0 | 1, ..] => Self::of_binary(cell),
            [b'0', b'0' | b'1', ..] => from_hexadecimal(cell).map_or(NO_GEOMETRY, |bytes| Self::of_binary(&bytes)),
            _ => Self::of_text(cell).unwrap_or(NO_GEOMETRY),
        }
    }

    fn of_text(text: &[u8]) -> Option<Self> {
        // PostGIS writes a prefix such as `SRID=4326;` before the geometry.
        let text = str::from_utf8(text).ok()?.rsplit(';').next()?.trim().replace('\u{A0}', " ");
        // Collections can be nested to any depth, so we never pass one to the recursive parser.
        if text.get(..18).is_some_and(|start| start.eq_ignore_ascii_case("GeometryCollection")) {
            return Some(Self::Other("GeometryCollection".into()));
        }
        let is_known = text.starts_with(['P', 'L', 'M', 'p', 'l', 'm']);
        Some(Self::of(&is_known.then(|| text.parse::<Wkt<f64>>().ok())??))
    }

    pub fn of_binary(bytes: &[u8]) -> Self {
        #[cfg(feature = "all-formats")]
        if let Ok(geometry) = wkb::reader::read_wkb(bytes) {
            let GeometryType::MultiPoint(all) = geometry.as_type() else { return Self::of(&geometry) };
            if all.num_points() != 1 {
                return Self::of(&geometry);
            }
            // The crate `wkb` would panic on a damaged member of a MultiPoint, so we parse the member separately.
            let member = wkb::reader::read_wkb(&bytes[all.point_offset(0) as usize..]).ok();
            let point = member.filter(|member| matches!(member.as_type(), GeometryType::Point(_)));
            return point.map_or(NO_GEOMETRY, |point| Self::of(&point));
        }
        match word(bytes, 1).map(|kind| (kind & 0xFFFF) % 1000) {
            Some(8..=12) => Self::Faulty(
                "the geometry has curves; straighten them, as with `ogr2ogr -nlt CONVERT_TO_LINEAR straight.gpkg FILE`",
            ),
            _ => NO_GEOMETRY,
        }
    }

    fn of(geometry: &impl GeometryTrait<T = f64>) -> Self {
        fn point(point: &impl PointTrait<T = f64>) -> Geometry {
            point.coord().map_or(Geometry::Absent, |it| Geometry::of_point([it.x(), it.y()]))
        }
        fn positions(line: &impl LineStringTrait<T = f64>) -> Vec<Position> {
            // The third coordinate may be a measure along the road (M) instead of a height (Z).
            let has_heights = matches!(line.dim(), Dimensions::Xyz | Dimensions::Xyzm);
            line.coords().map(|it| ([it.x(), it.y()], it.nth(2).filter(|_| has_heights).unwrap_or(f64::NAN))).collect()
        }
        let other = |name: &str| Self::Other(name.into());
        match geometry.as_type() {
            GeometryType::Point(only) => point(only),
            GeometryType::MultiPoint(all) if all.num_points() < 2 => all.point(0).map_or(Self::Absent, |it| point(&it)),
            GeometryType::MultiPoint(_) => other("MultiPoint"),
            GeometryType::LineString(line) => Self::of_lines(vec![positions(line)]),
            GeometryType::MultiLineString(all) => Self::of_lines(all.line_strings().map(|it| positions(&it)).collect()),
            GeometryType::GeometryCollection(_) => other("GeometryCollection"),
            _ => other("Polygon"),
        }
    }

    /// Returns the name of the geometry's type, for use in a message.
    pub fn kind(&self) -> &str {
        match self {
            Self::Absent | Self::Faulty(_) => "none",
            Self::Point(_) => "Point",
            Self::Lines(_) => "LineString",
            Self::Other(name) => name,
        }
    }

    pub fn point(&self) -> Option<Point> {
        if let Self::Point(point) = self { Some(*point) } else { None }
    }

    /// Returns the points of all the geometry's lines, concatenated, or `None` if it does not consist of lines.
    pub fn line(&self) -> Option<Vec<Point>> {
        if let Self::Lines(lines) = self { Some(lines.iter().flatten().map(|it| it.0).collect()) } else { None }
    }
}

const NO_GEOMETRY: Geometry = Geometry::Faulty("the geometry is neither well-known text nor well-known binary");

/// Returns the coordinate system that a cell names, if the cell holds PostGIS's extended WKT or WKB.
pub fn system_in(cell: &[u8]) -> Option<String> {
    const HAS_SRID: u32 = 0x2000_0000;
    let of_binary = |bytes: &[u8]| word(bytes, 5).filter(|_| word(bytes, 1).is_some_and(|kind| kind & HAS_SRID != 0));
    let code = match cell {
        [0 | 1, ..] => of_binary(cell)?,
        [b'0', ..] => of_binary(&from_hexadecimal(cell)?)?,
        _ => str::from_utf8(cell.strip_prefix(b"SRID=")?).ok()?.split(';').next()?.parse().ok()?,
    };
    (code > 0).then(|| format!("EPSG:{code}"))
}

/// Reads the 32-bit integer at offset `start` of WKB. The first byte of the WKB gives the byte order.
fn word(bytes: &[u8], start: usize) -> Option<u32> {
    let word = *bytes.get(start..)?.first_chunk()?;
    Some(if bytes[0] == 0 { u32::from_be_bytes(word) } else { u32::from_le_bytes(word) })
}

fn from_hexadecimal(text: &[u8]) -> Option<Vec<u8>> {
    text.chunks(2).map(|digits| u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()).collect()
}
