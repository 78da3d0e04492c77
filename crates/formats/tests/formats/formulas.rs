//! Formulas, and the names of columns that look like them. The values are worked out by hand.

use reknit_formats::{ReadOptions, read_from};

use crate::solved_with;

fn weighted(weight: &str) -> ReadOptions {
    ReadOptions { weight: Some(weight.into()), ..ReadOptions::default() }
}

#[track_caller]
fn assert_weight(table: &str, weight: &str, expected: f64) {
    assert_eq!(solved_with(table, &weighted(weight)), format!("1 2 | 0 {expected} | {expected} 0"), "{weight}");
}

fn refusal(table: &str, options: &ReadOptions) -> String {
    read_from(table.as_bytes(), "input", options).err().unwrap_or_else(|| panic!("{options:?} was read")).to_string()
}

#[test]
fn a_power_groups_to_the_right_and_binds_tighter_than_a_minus() {
    for (formula, expected) in [
        ("length^2", 9.0),
        ("2^length^2", 512.0),
        ("(2^length)^2", 64.0),
        ("10 + -length^2", 1.0),
        ("(-length)^2", 9.0),
        ("2^-1*length", 1.5),
        ("2*length^2/6", 3.0),
        ("(length2 - 6)^0.5", 8.0),
    ] {
        assert_weight("u,v,length,length2\n1,2,3,70\n", formula, expected);
    }
}

#[test]
fn the_deepest_formulas_do_not_overflow_the_stack() {
    for formula in
        ["(".repeat(999) + "w" + &")".repeat(999), "-".repeat(1998) + "w", "w".to_owned() + &"^1".repeat(999)]
    {
        assert_weight("u,v,w\n1,2,3\n", &formula, 3.0);
    }
    assert!(refusal("u,v,w\n1,2,3\n", &weighted(&"(".repeat(5000))).contains("longer than 2000"));
}

#[test]
fn no_option_drops_a_sign_to_find_a_column() {
    let table = "u,v,w,toll,length2,wx,Speed (km/h),time_ab,time_ba\n1,2,1,1,1,1,1,1,1\n";
    for text in [
        "-(toll",
        "toll)",
        "toll*",
        "toll^",
        "toll%",
        "!toll",
        "toll>",
        "length^2",
        "length-2",
        "length(2)",
        "length%2",
        "length×2",
        "{length^2}",
        "w*x",
        "speed/",
        "time/",
    ] {
        let given = Some(text.to_owned());
        for options in [
            weighted(text),
            ReadOptions { along: vec![text.into()], ..weighted("w") },
            ReadOptions { reverse_weight: given.clone(), ..weighted("w") },
            ReadOptions { oneway: given, ..weighted("w") },
            ReadOptions { keep: vec![format!("{text}=1").parse().unwrap()], ..weighted("w") },
            ReadOptions { columns: Some(("u".into(), text.into())), ..weighted("w") },
            ReadOptions { carried: vec![text.into()], ..weighted("w") },
        ] {
            assert!(refusal(table, &options).contains("there is no column"), "{text}");
        }
    }
    assert!(refusal(table, &weighted("w-x")).contains("no column \"x\""));
    assert!(refusal(table, &weighted("-(toll")).contains("brackets do not match"));
    assert!(
        refusal("<END OF METADATA>\n~ from to cap len fftt\n1 2 9 5 3 ;\n", &weighted("length)"))
            .contains("not a formula")
    );
}

#[test]
fn a_name_with_signs_is_found_however_it_is_spelled() {
    let table = "u,v,m,M^2,Speed (km/h),free_flow_time,length_km,-(toll,TravelTime,time\n1,2,9,2,3,4,5,6,7,8\n";
    for (name, expected) in [
        ("M^2", 2.0),
        ("m^2", 2.0),
        ("{m}^2", 81.0),
        ("2*{m^2}", 4.0),
        ("speed km/h", 3.0),
        ("speed", 3.0),
        ("free-flow-time", 4.0),
        ("Length (km)", 5.0),
        ("-(Toll", 6.0),
        ("travel-time", 7.0),
    ] {
        assert_weight(table, name, expected);
    }
}
