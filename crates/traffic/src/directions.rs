//! Chooses the search directions of the bi-conjugate Frank-Wolfe method (Mitradjieva and Lindberg, 2013).
//!
//! In each iteration, the flows move towards some other flows, which are called the *target*. Plain Frank-Wolfe takes
//! the latest all-or-nothing loading as its target, and zigzags. This method mixes that loading with the last two
//! targets, in proportions that keep the move from undoing the last two moves.

/// With a larger step size than this, the flows have practically reached their target, which then no longer gives a
/// direction.
const LARGEST_STEP_SIZE: f64 = 0.999_999;

/// The flow of each class on each link, in vehicles, and their sum in passenger-car equivalents.
#[derive(Clone)]
pub struct Flows {
    pub by_class: Vec<Vec<f64>>,
    pub total: Vec<f64>,
}

impl Flows {
    /// Replaces these flows by `own * self + share * other`.
    pub fn mix(&mut self, own: f64, share: f64, other: &Self) {
        let others = other.by_class.iter().chain([&other.total]);
        for (flows, others) in self.by_class.iter_mut().chain([&mut self.total]).zip(others) {
            flows.iter_mut().zip(others).for_each(|(flow, other)| *flow = own * *flow + share * other);
        }
    }
}

/// The last two targets, with the more recent one first, and the last step size.
#[derive(Default)]
pub struct Directions {
    targets: Vec<Flows>,
    step_size: f64,
}

impl Directions {
    /// Returns the next target. `slopes` are the derivatives of the links' times at the present `flows`.
    pub fn target(&self, flows: &Flows, loading: &Flows, slopes: &[f64]) -> Flows {
        let (mut target, mut weight) = (loading.clone(), 1.0);
        for (earlier, own) in self.targets.iter().zip(self.weights(&flows.total, &loading.total, slopes)) {
            if own > 0.0 && own.is_finite() {
                target.mix(weight / (weight + own), own / (weight + own), earlier);
                weight += own;
            }
        }
        target
    }

    /// Returns the weights of the last two targets in the mix, relative to a weight of 1 for the loading.
    fn weights(&self, flows: &[f64], loading: &[f64], slopes: &[f64]) -> [f64; 2] {
        let (Some(last), Some(before)) = (self.targets.first(), self.targets.last()) else { return [0.0; 2] };
        let (step_size, mut sums) = (self.step_size, [0.0; 4]);
        for ((((flow, loading), slope), last), before) in
            flows.iter().zip(loading).zip(slopes).zip(&last.total).zip(&before.total)
        {
            let (new, of_last, of_before) =
                (loading - flow, last - flow, step_size * last + (1.0 - step_size) * before - flow);
            let terms = [of_before * new, of_before * (before - last), of_last * new, of_last * of_last];
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += slope * term);
        }
        // `max` also turns the NaN of a division by 0 into 0.
        let of_before = if self.targets.len() > 1 { (-sums[0] / sums[1]).max(0.0) } else { 0.0 };
        [(-sums[2] / sums[3] + of_before * step_size / (1.0 - step_size)).max(0.0), of_before]
    }

    /// Records that the flows have moved towards `target` with this step size.
    pub fn record(&mut self, target: Flows, step_size: f64) {
        self.targets.truncate(1);
        self.targets.insert(0, target);
        self.step_size = step_size;
        if step_size > LARGEST_STEP_SIZE {
            self.forget();
        }
    }

    /// Forgets the earlier targets, so that the next iteration is one of plain Frank-Wolfe.
    pub fn forget(&mut self) {
        self.targets.clear();
    }
}
