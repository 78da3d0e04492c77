//! `--pairs` with coordinates. The values are worked out by hand.

use std::fs;

use crate::folder::{Folder, assert_has};

/// A street along the equator from 30° to 30.5°, which takes 500 eastward and 1000 westward.
fn with_trips(trips: &str) -> Folder {
    let folder =
        Folder::with("net", "from,to,cost,reverse_cost,geometry\n1,2,500,1000,\"LINESTRING (30 0, 30.5 0)\"\n");
    fs::write(folder.path("trips"), trips).unwrap();
    folder
}

const SOLVE: &str = "solve net --coordinates degrees --pairs trips";

/// Each trip's label and its distance, rounded.
fn distances(result: &str) -> Vec<(&str, f64)> {
    let rows = result.lines().skip(1).map(|row| row.split(',').collect::<Vec<_>>());
    rows.map(|cells| (cells[0], cells[2].parse::<f64>().unwrap().round())).collect()
}

#[test]
fn the_columns_of_a_trip_are_found_under_their_usual_names_and_in_any_order() {
    for table in [
        "pickup_longitude,pickup_latitude,dropoff_longitude,dropoff_latitude\n30.1,0,30.3,0\n",
        "fare;dropoff_lat;dropoff_lon;pickup_lat;pickup_lon\n7,5;0;30,3;0;30,1\n",
        "start_lat,start_lng,end_lat,end_lng\n0,30.1,0,30.3\n",
        "Pickup Centroid Latitude\tPickup Centroid Longitude\tDropoff Centroid Latitude\tDropoff Centroid Longitude\n0\t30.1\t0\t30.3\n",
        "x2,y2,x1,y1\n30.3,0,30.1,0\n",
        "olat,olon,dlat,dlon\n0,30.1,0,30.3\n",
        "from_x,to_x,from_y,to_y\n30.1,30.3,0,0\n",
    ] {
        let (result, remarks) = with_trips(table).run(SOLVE);
        assert!(distances(&result) == [("1", 200.0)] && !remarks.contains("note:"), "{table}{remarks}{result}");
    }
}

#[test]
fn a_stated_decimal_mark_settles_ambiguous_coordinates() {
    let folder = Folder::with("net", "from,to,cost,geometry\n1,2,500,\"LINESTRING (1000 0, 1500 0)\"\n");
    let solve = "solve net --coordinates plane --pairs trips";
    fs::write(folder.path("trips"), "x1,y1,x2,y2\n\"1,100\",0,\"1,300\",0\n").unwrap();
    folder.assert_fails(solve, &["ambiguous", "--decimal point"]);
    for (table, mark) in [
        ("x1,y1,x2,y2\n\"1,100\",0,\"1,300\",0\n", "point"),
        ("x1;y1;x2;y2\n1.100;0;1.300;0\n", "comma"),
        // A file that reveals its own mark keeps it.
        ("x1;y1;x2;y2\n1.100;0;1300,0;0\n", "point"),
    ] {
        fs::write(folder.path("trips"), table).unwrap();
        let (result, remarks) = folder.run(&format!("{solve} --decimal {mark}"));
        assert!(distances(&result) == [("1", 200.0)] && !remarks.contains("decimal"), "{table}{remarks}{result}");
    }
}

#[test]
fn names_that_do_not_tell_the_start_get_a_note_whose_advice_works() {
    let folder = with_trips("shop_lon,shop_lat,farm_lon,farm_lat\n30.1,0,30.3,0\n");
    assert_has(&folder.run(SOLVE).1, &["note: ", "FILE:shop_lon,shop_lat,farm_lon,farm_lat"]);
    let (result, remarks) = folder.run(&format!("{SOLVE}:farm_lon,farm_lat,shop_lon,shop_lat"));
    assert!(distances(&result) == [("1", 400.0)] && !remarks.contains("note:"), "{remarks}{result}");
}

#[test]
fn a_trip_without_a_usable_end_keeps_its_row_and_gets_a_note() {
    let rows = "a,,,30.3,0\nb,30.3,0,30.1,0\nc,30.1,0,NA,NA\nd,0,0,0,0\ne,30.2,0,30.2,0\n";
    let (result, remarks) = with_trips(&format!("trip_id,lon1,lat1,lon2,lat2\n{rows}")).run(SOLVE);
    let none = f64::INFINITY;
    assert_eq!(distances(&result), [("a", none), ("b", 400.0), ("c", none), ("d", none), ("e", 0.0)]);
    assert_has(
        &remarks,
        &["without usable coordinates: \"a\"", "without usable coordinates: \"c\"", "every road: \"d\""],
    );
}

#[test]
fn trips_that_cannot_be_right_are_refused() {
    with_trips("lon1,lat1,lon2,lat2\n30.1,0,east,0\n").assert_fails(SOLVE, &["line 2", "\"east\""]);
    with_trips("lon1,lat1,lon2,lat2\n0,30.1,0,30.3\n").assert_fails(SOLVE, &["swapped"]);
    let folder = with_trips("lon1,lat1,lon2,lat2\n30.1,0,30.3,0\n");
    fs::write(folder.path("plain"), "from,to,km\n1,2,5\n").unwrap();
    folder.assert_fails("solve plain --pairs trips", &["no coordinates"]);
}

#[test]
fn ids_of_vertices_come_before_coordinates() {
    let (result, remarks) = with_trips("from,to,lon1,lat1,lon2,lat2\n2,1,30.1,0,30.3,0\n").run(SOLVE);
    assert_eq!(distances(&result), [("2", 1000.0)]);
    assert_has(&remarks, &["note: ", "FILE:lon1,lat1,lon2,lat2"]);
}
