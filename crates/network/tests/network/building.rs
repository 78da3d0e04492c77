use std::sync::atomic::AtomicBool;

use reknit_network::internal::{Bands, Directedness, Links, Names};
use reknit_network::{Error, Id, Length, Network};

fn chain(weights: &[Length]) -> Result<Network, Error> {
    let mut links = Links::new();
    for (from, &weight) in (0..).zip(weights) {
        links.add(from, from + 1, weight, Directedness::Forward)?;
    }
    links.into_network()
}

fn sorted(names: &[&str]) -> Vec<String> {
    let network = Links::new().into_named_network(names.iter().map(|&name| name.to_owned()).collect()).unwrap();
    for (vertex, id) in (0..).zip(network.ids().iter()) {
        assert_eq!(network.ids().find(id), Some(vertex));
    }
    assert_eq!(network.ids().find(Id::Name("absent")), None);
    network.ids().iter().map(|id| id.to_string()).collect()
}

#[test]
fn the_weight_type_is_the_narrowest_exact_one() {
    let weight_type = |weights: &[Length]| chain(weights).unwrap().weight_type();
    assert_eq!(weight_type(&[Length::Whole(7), Length::Real(6.0)]), "u32");
    assert_eq!(weight_type(&[Length::Whole(2_000_000_000); 3]), "u64");
    assert_eq!(weight_type(&[Length::Whole(u32::MAX.into())]), "u64");
    assert_eq!(weight_type(&[Length::Whole(7), Length::Real(0.5)]), "f64");
    assert_eq!(weight_type(&[Length::Real(9e15); 3000]), "f64");
}

#[test]
fn unusable_weights_are_refused() {
    assert!(matches!(chain(&[Length::Real(-1.0)]), Err(Error::NegativeWeight(_))));
    assert!(matches!(chain(&[Length::Real(f64::NAN)]), Err(Error::WeightNotANumber)));
    assert!(matches!(chain(&[Length::Whole(1 << 63); 3]), Err(Error::Library(reknit::Error::WeightsTooLarge))));
}

#[test]
fn names_ascend_by_value_only_if_all_are_numbers() {
    assert_eq!(sorted(&["10", "007", "9.5", "7", "10"]), ["007", "7", "9.5", "10"]);
    assert_eq!(sorted(&["10", "b", "9", "B"]), ["10", "9", "B", "b"]);
}

#[test]
fn loops_and_closed_links_do_not_widen_the_weight_type() {
    let mut links = Links::new();
    for (to, weight) in
        [(2, Length::Whole(7)), (1, Length::Real(0.5)), (1, Length::Whole(1 << 60)), (3, f64::INFINITY.into())]
    {
        links.add(1, to, weight, Directedness::Both).unwrap();
    }
    let network = links.into_network().unwrap();
    assert_eq!((network.weight_type(), network.arc_count(), network.links().unwrap().len()), ("u32", 2, 8));
}

#[test]
fn integers_that_a_real_would_round_stay_exact() {
    let network = chain(&[Length::Whole((1 << 60) + 1), Length::Whole(2)]).unwrap();
    let network = Network::from_bytes(&network.to_bytes().unwrap()).unwrap();
    let (first, last) = (network.select([0]).unwrap(), network.select([2]).unwrap());
    let question = network.question().sources(&first).targets(&last);
    let route = question.routes().unwrap().pop().flatten().unwrap();
    assert_eq!(route.steps()[2].distance, Length::Whole((1 << 60) + 3));
    assert_eq!(question.summaries(None).unwrap()[0].total, Length::Whole((1 << 60) + 3));
    assert_eq!(*question.distances().unwrap(), [2f64.powi(60)]);
}

#[test]
fn wrong_questions_are_errors() {
    let (network, other) = (chain(&[Length::Whole(1); 3]).unwrap(), chain(&[Length::Whole(1); 4]).unwrap());
    assert!(matches!(network.select_vertices(&[4]), Err(Error::NoSuchVertex { vertex: 4, .. })));
    assert_eq!(network.select([4]).unwrap_err().to_string(), "the network has no vertex \"4\"");
    assert!(matches!(network.question().sources(other.all()).distances(), Err(Error::OtherNetwork(_))));
    assert!(matches!(network.question().within(-1.0).distances(), Err(Error::InvalidRadius(_))));
    let two = network.select([0, 1]).unwrap();
    assert!(matches!(network.question().sources(&two).routes(), Err(Error::Unpaired { sources: 2, targets: 4, .. })));
    let cancelled = network.question().cancel(&AtomicBool::new(true)).summaries(None);
    assert!(matches!(cancelled, Err(Error::Library(reknit::Error::Cancelled))));
}

#[test]
fn new_weights_choose_anew_among_parallel_and_closed_links() {
    let mut links = Links::named(Names::new(None, vec!["toll".into()]).unwrap());
    for (number, weight, toll) in [(0, 5.0, 1.0), (1, 7.0, 2.0), (2, f64::INFINITY, 4.0), (3, f64::INFINITY, f64::NAN)]
    {
        links.add_numbered(number, [10, 20], weight.into(), Directedness::Both, [&[toll], &[-toll]]).unwrap();
    }
    let (network, closed) = (links.into_network().unwrap(), f64::INFINITY);
    let listed: Vec<_> =
        network.links().unwrap().map(|link| (link.number, link.from, link.quantities[0])).take(3).collect();
    assert_eq!(listed, [(0, 0, 1.0), (0, 1, -1.0), (1, 0, 2.0)]);
    let changed = network.with_weights(&[5.0, 5.0, 4.5, 7.0, 9.0, 3.0, closed, closed]).unwrap();
    for (network, distances, tolls) in [
        (&network, [0.0, 5.0, 5.0, 0.0], [0.0, 1.0, -1.0, 0.0]),
        (&changed, [0.0, 4.5, 3.0, 0.0], [0.0, 2.0, -4.0, 0.0]),
    ] {
        let skims = network.question().skims().unwrap();
        assert_eq!((skims.distances(), skims.sums(0)), (&distances[..], &tolls[..]));
    }
    assert_eq!((network.is_directed(), changed.is_directed()), (false, true));
    assert!(matches!(network.with_weights(&[1.0; 4]), Err(Error::WrongWeightCount { found: 4, wanted: 8, .. })));
    assert!(matches!(network.with_weights(&[-1.0; 8]), Err(Error::NegativeWeight(_))));
    assert!(matches!(network.with_weights(&[1.0; 8]), Err(Error::QuantityNotFinite { .. })));
}

/// The links of weight zero form small cycles that carry a quantity, which once made every band start anew.
#[test]
fn a_matrix_in_many_bands_takes_the_network_apart_once() {
    let mut links = Links::named(Names::new(None, vec!["links".into()]).unwrap());
    for from in 0..1199 {
        links
            .add_numbered(
                from,
                [from.into(), i64::from(from) + 1],
                Length::Whole((from % 2).into()),
                Directedness::Both,
                [&[1.0]; 2],
            )
            .unwrap();
    }
    let (network, mut bands) = (links.into_network().unwrap(), 0);
    let outcome = Bands::plan(network.question().memory(4 << 20), false, false).unwrap().run(0, |window, buffer| {
        bands += 1;
        let expected = window.rows.clone().flat_map(|row| (0..1200).map(move |column| row.abs_diff(column) as f64));
        assert!(buffer.sums(0).iter().copied().eq(expected));
        Ok::<(), Error>(())
    });
    assert!(outcome.is_ok() && bands > 10);
    assert_eq!((network.disassembly_count(), network.arc_count()), (1, 2 * 1199));
}

#[test]
fn stored_bytes_that_are_cut_short_or_of_a_later_version_are_refused() {
    let mut bytes = chain(&[Length::Whole(1); 3]).unwrap().to_bytes().unwrap();
    assert!((0..bytes.len()).all(|length| Network::from_bytes(&bytes[..length]).is_err()));
    bytes["reknit network\n".len()] += 1;
    assert!(Network::from_bytes(&bytes).err().unwrap().to_string().contains("a later version of reknit"));
}

#[test]
fn a_long_one_way_road_gets_a_lower_bound_instead_of_quadratic_work() {
    let vertices = 20_001;
    let connectivity = chain(&vec![Length::Whole(1); vertices - 1]).unwrap().connectivity();
    assert_eq!(connectivity.strong_components, vertices);
    assert!((1..=(vertices * (vertices - 1) / 2) as u64).contains(&connectivity.pairs_without_path));
}

#[test]
fn no_changed_bit_of_a_stored_networks_ids_or_zones_passes() {
    let mut links = Links::new();
    [(10, 20), (20, 35)]
        .into_iter()
        .for_each(|(from, to)| links.add(from, to, Length::Whole(4), Directedness::Both).unwrap());
    let zones = reknit_network::internal::Zones { last_zone: 20, first_through: 11 };
    let bytes = links.into_zoned_network(zones).unwrap().to_bytes().unwrap();
    assert_eq!(Network::from_bytes(&bytes).unwrap().zones().len(), 2);
    for bit in 0..8 * bytes.len() {
        let mut flipped = bytes.clone();
        flipped[bit / 8] ^= 1 << (bit % 8);
        assert!(Network::from_bytes(&flipped).is_err(), "bit {bit}");
    }
}
