//! The directions of the bi-conjugate Frank-Wolfe method (Mitradjieva and Lindberg, 2013).
//!
//! Plain Frank-Wolfe moves the flows towards the latest loading, and zigzags. This method moves them towards a mix of that
//! loading and the last two targets, which is chosen so that the step does not undo the last two steps.

/// A step beyond this has as good as reached its target, which then gives no direction.
const LONGEST_STEP: f64 = 0.999_999;

/// The flow of each class on each link, in vehicles, and their sum in passenger-car equivalents.
#[derive(Clone)]
pub struct Flows {
    pub by_class: Vec<Vec<f64>>,
    pub total: Vec<f64>,
}

impl Flows {
    /// Becomes `own` times itself plus `share` times the `other`.
    pub fn mix(&mut self, own: f64, share: f64, other: &Self) {
        let others = other.by_class.iter().chain([&other.total]);
        for (flows, others) in self.by_class.iter_mut().chain([&mut self.total]).zip(others) {
            flows.iter_mut().zip(others).for_each(|(flow, other)| *flow = own * *flow + share * other);
        }
    }
}

/// The last two targets, the later first, and the last step.
#[derive(Default)]
pub struct Directions {
    targets: Vec<Flows>,
    step: f64,
}

impl Directions {
    /// The next target. `slopes` are those of the links' times at the present `flows`.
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

    /// The weights of the last two targets, where the loading has the weight 1.
    fn weights(&self, flows: &[f64], loading: &[f64], slopes: &[f64]) -> [f64; 2] {
        let (Some(last), Some(before)) = (self.targets.first(), self.targets.last()) else { return [0.0; 2] };
        let (step, mut sums) = (self.step, [0.0; 4]);
        for ((((flow, loading), slope), last), before) in
            flows.iter().zip(loading).zip(slopes).zip(&last.total).zip(&before.total)
        {
            let (new, of_last, of_before) = (loading - flow, last - flow, step * last + (1.0 - step) * before - flow);
            let terms = [of_before * new, of_before * (before - last), of_last * new, of_last * of_last];
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += slope * term);
        }
        // `max` also turns the NaN of a division by 0 into 0.
        let of_before = if self.targets.len() > 1 { (-sums[0] / sums[1]).max(0.0) } else { 0.0 };
        [(-sums[2] / sums[3] + of_before * step / (1.0 - step)).max(0.0), of_before]
    }

    /// Notes that the flows have moved this share of the way to a target.
    pub fn record(&mut self, target: Flows, step: f64) {
        self.targets.truncate(1);
        self.targets.insert(0, target);
        self.step = step;
        if step > LONGEST_STEP {
            self.forget();
        }
    }

    /// Starts again as plain Frank-Wolfe.
    pub fn forget(&mut self) {
        self.targets.clear();
    }
}
