//! How a series is drawn.

use plotters::style::RGBColor;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    pub(super) colour: RGBColor,
    pub(super) mark: Mark,
    /// The lengths of a dash and a gap.
    pub(super) dash: Option<(i32, i32)>,
    /// The subject's line is thicker than the others.
    pub is_bold: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Circle,
    Diamond,
    Square,
    Up,
    Down,
    Right,
    /// A cross cannot be drawn hollow, so it suits only a series that is never estimated.
    Cross,
}

const MARKS: [Mark; 6] = [Mark::Circle, Mark::Diamond, Mark::Square, Mark::Up, Mark::Down, Mark::Right];
const DASHES: [(i32, i32); 3] = [(14, 9), (5, 7), (26, 8)];

impl Style {
    /// For the figures that the paper published.
    pub const PUBLISHED: Self = Self { dash: Some((5, 7)), ..Self::new(0x6E6E6E, Mark::Cross) };
    /// For a legend of marks, where each row has a colour of its own.
    pub const NEUTRAL: Self = Self::new(0x6E6E6E, Mark::Circle);

    /// `colour` is 0xRRGGBB.
    pub const fn new(colour: u32, mark: Mark) -> Self {
        let [_, red, green, blue] = colour.to_be_bytes();
        Self { colour: RGBColor(red, green, blue), mark, dash: None, is_bold: false }
    }

    /// For a contender's further lines in one chart: the same colour, with another mark and dash. 0 changes nothing.
    pub fn variant(self, number: usize) -> Self {
        let Some(previous) = number.checked_sub(1) else { return self };
        let own = MARKS.iter().position(|&mark| mark == self.mark).unwrap_or(0);
        Self { dash: Some(DASHES[previous % DASHES.len()]), ..self.with_nth_mark(own + number) }
    }

    pub fn with_nth_mark(self, position: usize) -> Self {
        Self { mark: MARKS[position % MARKS.len()], ..self }
    }
}

impl Mark {
    /// Its corners in SVG.
    #[rustfmt::skip]
    pub(super) fn outline(self) -> &'static [(i32, i32)] {
        match self {
            Self::Circle => &[
                (9, 0), (8, 4), (6, 7), (3, 9), (-3, 9), (-6, 7), (-8, 4), (-9, 0), (-8, -4), (-6, -7), (-3, -9),
                (3, -9), (6, -7), (8, -4),
            ],
            Self::Cross => &[
                (0, -3), (7, -10), (10, -7), (3, 0), (10, 7), (7, 10), (0, 3), (-7, 10), (-10, 7), (-3, 0), (-10, -7),
                (-7, -10),
            ],
            Self::Square => &[(-8, -8), (8, -8), (8, 8), (-8, 8)],
            Self::Diamond => &[(0, -12), (10, 0), (0, 12), (-10, 0)],
            Self::Up => &[(0, -12), (11, 7), (-11, 7)],
            Self::Down => &[(0, 12), (11, -7), (-11, -7)],
            Self::Right => &[(12, 0), (-7, 11), (-7, -11)],
        }
    }
}
