//! Tests of the profiles on the tags of single ways and nodes.

use super::*;

fn tags(text: &str) -> Tags<'_> {
    Tags(text.split(", ").map(|tag| tag.split_once('=').unwrap()).collect())
}

/// Formats the forward and backward speeds for car, bike and foot, with a dash for a closed direction.
fn travel(text: &str) -> String {
    let of = |profile: Profile| {
        let travel = profile.travel(&tags(text)).unwrap_or_default();
        [0, 1]
            .map(|side| if travel.is_open[side] { format!("{:.0}", travel.speeds[side]) } else { "-".into() })
            .join("/")
    };
    NAMES.map(|(_, profile)| of(profile)).join(" ")
}

fn stopped(text: &str) -> [bool; 3] {
    NAMES.map(|(_, profile)| profile.is_stopped_by(&tags(text)))
}

#[test]
fn access_follows_the_most_specific_tag() {
    for (text, expected) in [
        ("highway=residential", "25/25 15/15 5/5"),
        ("highway=residential, access=private", "-/- -/- -/-"),
        ("highway=residential, access=no, foot=yes, motor_vehicle=destination", "25/25 -/- 5/5"),
        ("highway=residential, vehicle=no, bicycle=yes", "-/- 15/15 5/5"),
        ("highway=residential, motor_vehicle=yes, motorcar=no", "-/- 15/15 5/5"),
        ("highway=service, access=private, motorcar=unknown", "-/- -/- -/-"),
        ("highway=track, motor_vehicle=agricultural;destination", "10/10 12/12 5/5"),
        ("highway=footway, access=yes", "-/- 10/10 5/5"),
        ("highway=footway, bicycle=dismount, motorcar=yes", "5/5 5/5 5/5"),
        ("highway=motorway, access=yes", "110/- -/- -/-"),
        ("highway=trunk, motorroad=yes", "80/80 -/- -/-"),
        ("highway=primary, motor_vehicle:backward=no", "60/- 15/15 5/5"),
        ("highway=construction", "-/- -/- -/-"),
        ("highway=residential, access=restricted", "-/- -/- -/-"),
        ("highway=residential, motor_vehicle=share_taxi", "-/- 15/15 5/5"),
        ("highway=residential, access=foot", "-/- 15/15 5/5"),
    ] {
        assert_eq!(travel(text), expected, "{text}");
    }
}

#[test]
fn one_way_rules_have_their_exceptions() {
    for (text, expected) in [
        ("oneway=yes", "25/- 15/- 5/5"),
        ("oneway=-1", "-/25 -/15 5/5"),
        ("oneway=reversible", "-/- -/- 5/5"),
        ("junction=roundabout", "25/- 15/- 5/5"),
        ("oneway=yes, oneway:bicycle=no", "25/- 15/15 5/5"),
        ("oneway=yes, cycleway=opposite_lane", "25/- 15/15 5/5"),
        ("oneway=yes, cycleway:left=lane, cycleway:left:oneway=-1", "25/- 15/15 5/5"),
        ("oneway=yes, cycleway:right=lane, cycleway:right:oneway=yes", "25/- 15/- 5/5"),
        ("oneway:bicycle=yes, oneway:foot=-1", "25/25 15/- -/5"),
    ] {
        assert_eq!(travel(&format!("highway=residential, {text}")), expected, "{text}");
    }
}

#[test]
fn limits_have_units_codes_and_directions() {
    for (text, expected) in [
        ("maxspeed=70", "70/70"),
        ("maxspeed=30 mph", "48/48"),
        ("maxspeed=10knots", "19/19"),
        ("maxspeed=RU:urban", "60/60"),
        ("maxspeed=GB:nsl_dual", "113/113"),
        ("maxspeed=DE:zone:30", "30/30"),
        ("maxspeed=none", "130/130"),
        ("maxspeed=80;50", "50/50"),
        ("maxspeed=70, maxspeed:backward=40", "70/40"),
        ("maxspeed:forward=RU:rural", "90/25"),
        ("maxspeed=signals, maxspeed:type=FR:rural", "80/80"),
        ("maxspeed=0", "25/25"),
        ("maxspeed=XX:urban, source:maxspeed=2019", "25/25"),
    ] {
        assert_eq!(travel(&format!("highway=residential, {text}")), format!("{expected} 15/15 5/5"), "{text}");
    }
}

#[test]
fn barriers_stop_some_travellers() {
    for (text, expected) in [
        ("barrier=gate", [false; 3]),
        ("barrier=gate, access=private, foot=yes", [true, true, false]),
        ("barrier=lift_gate, locked=yes", [true; 3]),
        ("barrier=bollard, access=yes", [false; 3]),
        ("barrier=bollard", [true, false, false]),
        ("barrier=wall, access=permissive, bicycle=no", [false, true, false]),
        ("barrier=fence, sensory=audible", [false; 3]),
        ("barrier=bollard, motor_vehicle=yes", [false; 3]),
        ("barrier=stile", [true, true, false]),
        ("barrier=fence", [true; 3]),
    ] {
        assert_eq!(stopped(text), expected, "{text}");
    }
}

#[test]
fn access_tags_close_a_node_unless_they_describe_a_crossing() {
    for (text, expected) in [
        ("motor_vehicle=no", [true, false, false]),
        ("entrance=yes, access=private, foot=yes", [true, true, false]),
        ("locked=yes", [false; 3]),
        ("highway=crossing, bicycle=no", [false; 3]),
        ("highway=crossing, barrier=kerb, bicycle=no", [false; 3]),
        ("highway=traffic_signals, foot=no", [false; 3]),
        ("crossing=no, access=no", [false; 3]),
        ("railway=level_crossing, bicycle=no", [false; 3]),
        ("highway=crossing, barrier=gate, bicycle=no", [false, true, false]),
    ] {
        assert_eq!(stopped(text), expected, "{text}");
    }
}

#[test]
fn a_travellers_own_tag_opens_any_road_that_exists() {
    for (text, expected) in [
        ("highway=cycleway, motor_vehicle=yes", "10/10 15/15 5/5"),
        ("highway=cycleway, access=yes", "-/- 15/15 5/5"),
        ("highway=busway", "-/- -/- -/-"),
        ("highway=busway, bicycle=designated, foot=yes", "-/- 10/10 5/5"),
        ("highway=track, access=permissive", "10/10 12/12 5/5"),
        ("highway=pedestrian, access=destination", "-/- -/- 5/5"),
        ("highway=pedestrian, area=yes, access=yes", "-/- 10/10 5/5"),
        ("highway=steps, motorcar=yes, foot=no", "-/- -/- -/-"),
        ("highway=construction, foot=yes, motorcar=yes", "-/- -/- -/-"),
        ("highway=proposed, bicycle=designated, man_made=pier", "-/- -/- -/-"),
        ("highway=abandoned, foot=yes", "-/- -/- -/-"),
        ("railway=rail, foot=yes", "-/- -/- -/-"),
        ("highway=primary, impassable=yes, motorcar=yes", "-/- -/- -/-"),
        ("highway=primary, status=impassable", "-/- -/- -/-"),
        ("highway=primary, construction=yes", "-/- -/- 5/5"),
        ("highway=primary, construction=minor", "60/60 15/15 5/5"),
    ] {
        assert_eq!(travel(text), expected, "{text}");
    }
}

#[test]
fn piers_platforms_ferries_and_car_trains_are_ways() {
    for (text, expected) in [
        ("man_made=pier", "-/- 5/5 5/5"),
        ("man_made=pier, access=private", "-/- -/- -/-"),
        ("man_made=pier, highway=service", "15/15 15/15 5/5"),
        ("man_made=pier, highway=footway", "-/- 5/5 5/5"),
        ("railway=platform, bicycle=no", "-/- -/- 5/5"),
        ("public_transport=platform, area=yes", "-/- 5/5 5/5"),
        ("route=ferry", "10/10 10/10 10/10"),
        ("route=ferry, foot=yes", "-/- 10/10 10/10"),
        ("route=ferry, ferry=footway, highway=service", "-/- 10/10 10/10"),
        ("route=ferry, foot=yes, hgv=yes", "10/10 10/10 10/10"),
        ("route=ferry, foot=yes, motorcar=yes, maxspeed=90", "10/10 10/10 10/10"),
        ("route=shuttle_train, bicycle=yes", "10/10 10/10 -/-"),
        ("route=bus, foot=yes", "-/- -/- -/-"),
    ] {
        assert_eq!(travel(text), expected, "{text}");
    }
}

#[test]
fn a_rough_surface_slows_only_cars() {
    for (text, expected) in [
        ("maxspeed=RU:rural, surface=asphalt", "90/90"),
        ("maxspeed=RU:rural, surface=unpaved", "40/40"),
        ("maxspeed:type=RU:rural, surface=asphalt;sand", "20/20"),
        ("maxspeed=80, tracktype=grade3", "30/30"),
        ("surface=gravel, smoothness=horrible", "10/10"),
        ("maxspeed=20, surface=gravel", "20/20"),
    ] {
        assert_eq!(travel(&format!("highway=primary, {text}")), format!("{expected} 15/15 5/5"), "{text}");
    }
}

#[test]
fn a_limit_that_no_car_meets_closes_a_way_or_a_node_to_cars() {
    let tight = "maxheight=1.2|maxheight=1,5 m|maxheight:physical=140cm|maxheight=4'6\"|maxheight=4 ft 6 in|\
                 maxheight=4'6|maxheight=50\"|maxwidth=6'2\"|maxwidth:physical=1.2M|maxweight=750 kg|maxlength=2";
    let loose = "maxheight=1.9|maxheight=2,1|maxheight=5'11\"|maxheight=default|maxheight=below_default|maxheight=none|\
                 maxheight=0|maxheight=-1|maxheight=1 storey|maxheight=|maxwidth=6'3\"|maxwidth=6′ 6″|maxweight=3.5|\
                 maxweight=6,000 lbs|maxlength=5";
    for (limits, is_tight) in [(tight, true), (loose, false)] {
        for limit in limits.split('|') {
            let car = if is_tight { "-/-" } else { "60/60" };
            assert_eq!(
                travel(&format!("highway=primary, motorcar=yes, {limit}")),
                format!("{car} 15/15 5/5"),
                "{limit}"
            );
            let node = format!("barrier=height_restrictor, access=yes, {limit}");
            assert_eq!(stopped(&node), [is_tight, false, false], "{limit}");
        }
    }
    assert_eq!(travel("highway=primary, maxheight:backward=1"), "60/- 15/15 5/5");
    assert_eq!(travel("highway=primary, width=1.5"), "-/- 15/15 5/5");
    assert_eq!(stopped("barrier=gate, width=1.5"), [false; 3]);
}

#[test]
fn durations_are_read_in_every_form() {
    for (texts, seconds) in [
        ("90 1:30 01:30:00 PT90M PT1H30M pt1h30m PT1.5H PT1,5H PT5400S P0Y0M0DT1H30M0S P0.0625D", 5400.0),
        ("PT01:30 PT01:30:00 PT0130 PT013000 P0000-00-00T01:30:00 P00000000T013000 P0000-000T01:30", 5400.0),
        ("P1DT2H 26:00 P0000-00-01T02:00:00 P0000001T02", 93_600.0),
        ("P1W P7D P0000-00-07", 604_800.0),
        ("1.5 0:01:30 PT00:01,5 PT0001.5 PT000130.0", 90.0),
    ] {
        texts.split(' ').for_each(|text| assert_eq!(duration::seconds(text), Some(seconds), "{text}"));
    }
    for text in "|soon|0|P|PT|PT0S|P20M|P1Y|P0000-01-00|PT1H30|PT1D|-PT1H|PT-1H|1:2:3:4|inf|PTé1|P€€00|PT130".split('|')
    {
        assert_eq!(duration::seconds(text), None, "{text}");
    }
    assert_eq!(Profile::Car.travel(&tags("route=shuttle_train, duration=00:35")).unwrap().seconds, Some(2100.0));
}
