//! Every heap against a sorted list, with its invariants checked after each step.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

fn follows_a_sorted_list<Q: Queue<u32>>() {
    for seed in 0..120 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let vertex_count = [1, 2, 3, 7, 40, 150, 600][seed as usize % 7];
        // Few different keys make many ties, and few pops make deep trees.
        let keys = [1, 3, 10, 1000][seed as usize % 4];
        let pop_share = [0.05, 0.2, 0.5][seed as usize % 3];
        let mut queue = Q::new(vertex_count as usize);
        let mut model: Vec<(u32, u32)> = Vec::new();
        // The second round runs on an emptied queue, as Dijkstra's second source does.
        for _ in 0..2 {
            for _ in 0..4 * vertex_count + 20 {
                let vertex = random.random_range(0..vertex_count);
                if random.random_bool(pop_share) {
                    pop_both(&mut queue, &mut model);
                } else if let Some(entry) = model.iter_mut().find(|entry| entry.1 == vertex) {
                    entry.0 = random.random_range(0..=entry.0);
                    queue.decrease(vertex, entry.0);
                } else {
                    let key = random.random_range(0..keys);
                    model.push((key, vertex));
                    queue.push(vertex, key);
                }
                model.sort();
                assert_eq!(queue.audit(), model.len(), "seed {seed}");
            }
            while !model.is_empty() {
                pop_both(&mut queue, &mut model);
                assert_eq!(queue.audit(), model.len(), "seed {seed}");
            }
            assert_eq!(queue.pop(), None);
        }
    }
}

fn pop_both(queue: &mut impl Queue<u32>, model: &mut Vec<(u32, u32)>) {
    let popped = queue.pop();
    assert_eq!(popped.map(|(_, key)| key), model.first().map(|&(key, _)| key));
    if let Some((vertex, key)) = popped {
        model.remove(model.binary_search(&(key, vertex)).expect("the vertex had that key"));
    }
}

#[test]
fn four_ary_follows_a_sorted_list() {
    follows_a_sorted_list::<FourAry<u32>>();
}

#[test]
fn relaxed_follows_a_sorted_list() {
    follows_a_sorted_list::<Relaxed<u32>>();
}

#[test]
fn fibonacci_follows_a_sorted_list() {
    follows_a_sorted_list::<Fibonacci<u32>>();
}

#[test]
fn pairing_follows_a_sorted_list() {
    follows_a_sorted_list::<Pairing<u32>>();
}

#[test]
fn priority_queue_follows_a_sorted_list() {
    follows_a_sorted_list::<BinaryPriorityQueue<u32>>();
}

#[test]
fn keyed_follows_a_sorted_list() {
    follows_a_sorted_list::<BinaryKeyed<u32>>();
}
