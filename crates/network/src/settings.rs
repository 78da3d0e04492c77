//! The options that messages name, each as the command and as Python spell it.

use crate::spelling::Setting;

pub const ALONG: Setting = Setting::new("--along", "along=");
pub const CENTROIDS: Setting = Setting::new("--centroids", "centroids=");
pub const COLUMNS: Setting = Setting::new("--columns", "columns=");
pub const COLUMNS_FROM_TO: Setting = Setting::new("--columns FROM,TO", "columns=(FROM, TO)");
pub const COORDINATES: Setting = Setting::new("--coordinates", "coordinates=");
pub const COORDINATES_DEGREES: Setting = Setting::new("--coordinates degrees", "coordinates='degrees'");
pub const COORDINATES_PLANE: Setting = Setting::new("--coordinates plane", "coordinates='plane'");
pub const DECIMAL: Setting = Setting::new("--decimal", "decimal=");
pub const DECIMAL_COMMA: Setting = Setting::new("--decimal comma", "decimal=\",\"");
pub const DECIMAL_POINT: Setting = Setting::new("--decimal point", "decimal=\".\"");
pub const DELIMITER: Setting = Setting::new("--delimiter", "delimiter=");
pub const DIRECTED: Setting = Setting::new("--directed", "directed=True");
pub const ENCODING: Setting = Setting::new("--encoding", "encoding=");
pub const FORMAT: Setting = Setting::new("--format", "format=");
pub const FORMAT_EDGES: Setting = Setting::new("--format edges", "format='edges'");
pub const FORMAT_MATRIX: Setting = Setting::new("--format matrix", "format='matrix'");
pub const FORMAT_OSM: Setting = Setting::new("--format osm", "format='osm'");
pub const KEEP: Setting = Setting::new("--keep", "keep=");
pub const MAX_SNAP: Setting = Setting::new("--max-snap", "max_snap=");
pub const NO_HEADER: Setting = Setting::new("--no-header", "no_header=True");
pub const NODE_IDS: Setting = Setting::new("--node-ids", "node_ids=");
pub const NODES: Setting = Setting::new("--nodes", "nodes=");
pub const ONEWAY: Setting = Setting::new("--oneway", "oneway=");
pub const ONEWAY_NONE: Setting = Setting::new("--oneway none", "oneway='none'");
pub const PART: Setting = Setting::new("--part", "part=");
pub const PROFILE: Setting = Setting::new("--profile", "profile=");
pub const PROFILE_CAR: Setting = Setting::new("--profile car", "profile='car'");
pub const REVERSE_WEIGHT: Setting = Setting::new("--reverse-weight", "reverse_weight=");
pub const SKIP_LINES: Setting = Setting::new("--skip-lines", "skip_lines=");
pub const UNDIRECTED: Setting = Setting::new("--undirected", "directed=False");
pub const UNWEIGHTED: Setting = Setting::new("--unweighted", "unweighted=True");
pub const WEIGHT: Setting = Setting::new("--weight", "weight=");
pub const WEIGHT_IN_THIRD: Setting = Setting::new("--weight 3", "weight=3");
pub const WEIGHT_LENGTH: Setting = Setting::new("--weight length", "weight='length'");
pub const ZONES: Setting = Setting::new("--zones", "zones=True");
