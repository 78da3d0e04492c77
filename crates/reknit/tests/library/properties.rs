//! Random graphs against Floyd-Warshall.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use rand::Rng;
use reknit::internal::InstructionSet;
use reknit::{Predecessor, Query, Verifier};

use crate::generators::{Drawn, some_vertices};
use crate::oracle::agree;
use crate::trials::{Trial, matrices, trials};

fn sweep_is_exact_and_the_same_bytes_everywhere<W: Drawn, P: Predecessor>() {
    for Trial { mut random, case, oracle, disassembly, all, description } in trials::<W>(1500) {
        let cells = case.size * case.size;
        let (distances, predecessors) = matrices::<W, P>(&disassembly.query().threads(1), cells);
        assert!(oracle.is_right(&all, &all, &distances), "{description}");
        assert!(oracle.routes_are_right(&predecessors), "{description}");

        let mut verifier = Verifier::new(disassembly.graph());
        for &source in &all {
            let row = source as usize * case.size..(source as usize + 1) * case.size;
            assert_eq!(
                verifier.check_paths(source, &distances[row.clone()], &predecessors[row.clone()]),
                Ok(()),
                "{description}"
            );
            assert_eq!(verifier.check_distances(source, &distances[row]), Ok(()), "{description}");
        }
        for set in InstructionSet::available() {
            let query = disassembly.query().instruction_set(set).threads(random.random_range(1..6));
            let again = matrices::<W, P>(&query, cells);
            assert!(again.0 == distances && again.1 == predecessors, "{}, {description}", set.name());
        }
    }
}

fn paper_is_exact<W: Drawn, P: Predecessor>() {
    for Trial { case, oracle, disassembly, all, description, .. } in trials::<W>(3000).filter(|it| !it.case.is_directed)
    {
        let cells = case.size * case.size;
        let (mut distances, mut predecessors) = (vec![W::ZERO; cells], vec![P::from_vertex(0); cells]);
        disassembly.micro_solution(&mut distances, &mut predecessors).unwrap().assemble();
        assert!(oracle.is_right(&all, &all, &distances), "{description}");
        assert!(oracle.routes_are_right(&predecessors), "{description}");

        let mut alone = vec![W::ZERO; cells];
        disassembly.micro_solution_distances(&mut alone).unwrap().assemble();
        assert_eq!(alone, distances, "{description}");
    }
}

fn submatrices_are_parts_of_the_matrix<W: Drawn, P: Predecessor>() {
    for Trial { mut random, case, oracle, disassembly, description, .. } in trials::<W>(900) {
        let (sources, targets) = (some_vertices(&mut random, case.size), some_vertices(&mut random, case.size));
        let cells = sources.len() * targets.len();
        let (_, whole) = matrices::<W, P>(&disassembly.query(), case.size * case.size);
        let query = disassembly.query().sources(&sources).targets(&targets).threads(random.random_range(1..4));
        let (distances, predecessors) = matrices::<W, P>(&query, cells);
        assert!(oracle.is_right(&sources, &targets, &distances), "{description}");
        let cells_of = |from: u32| targets.iter().map(move |&to| from as usize * case.size + to as usize);
        let expected: Vec<P> = sources.iter().flat_map(|&from| cells_of(from)).map(|cell| whole[cell]).collect();
        for (cell, (&found, expected)) in predecessors.iter().zip(expected).enumerate() {
            // Behind a huge real weight, whole rows may break ties differently from a submatrix.
            let (from, to) = (sources[cell / targets.len()], targets[cell % targets.len()]);
            let is_tight =
                |before| agree(oracle.distance(from, before).plus(oracle.length(&[before, to])), distances[cell]);
            assert!(found == expected || W::NAME == "f64" && found.vertex().is_some_and(is_tight), "{description}");
        }

        let mut reals = vec![0.0; cells];
        query.write_distances::<f64>(&mut reals).unwrap();
        assert!(reals.iter().zip(&distances).all(|(&real, distance)| real == distance.to_f64()), "{description}");

        let (streamed, reported) = (Mutex::new(vec![None; cells]), AtomicU64::new(0));
        let report = |pairs| _ = reported.fetch_add(pairs, Ordering::Relaxed);
        let visit = |piece: reknit::RowPiece<'_, W>| {
            let cells = &mut streamed.lock().unwrap()[piece.row() * targets.len() + piece.first_column()..];
            piece.distances().iter().zip(cells).for_each(|(&distance, cell)| assert_eq!(cell.replace(distance), None));
        };
        query.progress(&report).for_each_row_piece(visit).unwrap();
        assert!(streamed.into_inner().unwrap().into_iter().eq(distances.into_iter().map(Some)), "{description}");
        assert_eq!(reported.into_inner(), cells as u64);
    }
}

fn queries_without_a_disassembly_are_exact<W: Drawn, P: Predecessor>() {
    for Trial { mut random, case, oracle, disassembly, all, description } in trials::<W>(600) {
        let query = Query::new(disassembly.graph()).threads(random.random_range(1..4));
        let (distances, predecessors) = matrices::<W, P>(&query, case.size * case.size);
        assert!(oracle.is_right(&all, &all, &distances) && oracle.routes_are_right(&predecessors), "{description}");
        let (sources, targets) = (some_vertices(&mut random, case.size), some_vertices(&mut random, case.size));
        let (submatrix, _) =
            matrices::<W, P>(&query.sources(&sources).targets(&targets), sources.len() * targets.len());
        assert!(oracle.is_right(&sources, &targets, &submatrix), "{description}");
    }
}

fn summaries_count_other_targets_only<W: Drawn>() {
    for Trial { mut random, case, oracle, disassembly, description, .. } in trials::<W>(600) {
        let (sources, targets) = (some_vertices(&mut random, case.size), some_vertices(&mut random, case.size));
        let query = disassembly.query().sources(&sources).targets(&targets);
        let summaries = query.summary().unwrap();
        assert_eq!(summaries.len(), sources.len());
        for (summary, &from) in summaries.iter().zip(&sources) {
            let others = targets.iter().filter(|&&to| to != from).map(|&to| oracle.distance(from, to));
            let finite: Vec<W> = others.filter(|&distance| distance != W::INFINITY).collect();
            let largest = finite.iter().fold(W::ZERO, |most, &distance| if distance > most { distance } else { most });
            assert_eq!(summary.reachable(), finite.len() as u64, "{description}");
            assert!(agree(summary.eccentricity(), largest), "{description}");
            if W::NAME == "f64" {
                let total = finite.iter().map(|distance| distance.to_f64()).sum::<f64>();
                assert!(agree(summary.total().to_string().parse().unwrap(), total), "{description}");
            } else {
                let total: u128 = finite.iter().map(|distance| distance.to_string().parse::<u128>().unwrap()).sum();
                assert_eq!(summary.total().to_string(), total.to_string(), "{description}");
            }
        }
        for set in InstructionSet::available() {
            assert_eq!(query.clone().instruction_set(set).threads(3).summary().unwrap(), summaries, "{description}");
        }
    }
}

macro_rules! for_types {
    ($($name:ident: $weight:ty, $predecessor:ty;)*) => {$(
        mod $name {
            #[test]
            fn sweep_is_exact_and_the_same_bytes_everywhere() {
                super::sweep_is_exact_and_the_same_bytes_everywhere::<$weight, $predecessor>();
            }
            #[test]
            fn paper_is_exact() {
                super::paper_is_exact::<$weight, $predecessor>();
            }
            #[test]
            fn submatrices_are_parts_of_the_matrix() {
                super::submatrices_are_parts_of_the_matrix::<$weight, $predecessor>();
            }
            #[test]
            fn queries_without_a_disassembly_are_exact() {
                super::queries_without_a_disassembly_are_exact::<$weight, $predecessor>();
            }
            #[test]
            fn summaries_count_other_targets_only() {
                super::summaries_count_other_targets_only::<$weight>();
            }
        }
    )*};
}

for_types! {
    narrow_integers: u32, u16;
    wide_integers: u64, u32;
    reals: f64, i32;
}
