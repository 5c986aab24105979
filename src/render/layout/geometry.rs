//! Points, boxes and lines.

pub(crate) use crate::machine::Point;

pub(super) fn distance(a: Point, b: Point) -> f64 {
    ((a.0 - b.0).powi(2) + (a.1 - b.1).powi(2)).sqrt()
}

/// The direction from `a` to `b`, in degrees anticlockwise from the right, as TikZ has it.
pub(super) fn heading(a: Point, b: Point) -> f64 {
    (a.1 - b.1).atan2(b.0 - a.0).to_degrees()
}

pub(crate) fn towards((x, y): Point, degrees: f64, length: f64) -> Point {
    let (sin, cos) = degrees.to_radians().sin_cos();
    (x + length * cos, y - length * sin)
}

/// The point of a cubic Bézier curve at `t`, from 0 to 1.
pub(super) fn on_curve(curve: &[Point; 4], t: f64) -> Point {
    let s = 1.0 - t;
    let weights = [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t];
    let add = |sum: Point, (point, weight): (&Point, f64)| {
        (sum.0 + point.0 * weight, sum.1 + point.1 * weight)
    };
    curve.iter().zip(weights).fold((0.0, 0.0), add)
}

#[inline]
fn turn(a: Point, b: Point, c: Point) -> f64 {
    (b.0 - a.0) * (c.1 - a.1) - (b.1 - a.1) * (c.0 - a.0)
}

/// Whether two segments cross. An end that just touches counts on one side only, so that a chain
/// of segments crosses once.
#[inline]
pub(super) fn cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let is_left = |a, b, c| turn(a, b, c) > 1e-9;
    is_left(a, b, c) != is_left(a, b, d) && is_left(c, d, a) != is_left(c, d, b)
}

/// The square of the distance from `point` to a segment.
#[inline]
pub(super) fn gap_squared(point: Point, [a, b]: [Point; 2]) -> f64 {
    let (along, off) = ((b.0 - a.0, b.1 - a.1), (point.0 - a.0, point.1 - a.1));
    let length = along.0 * along.0 + along.1 * along.1;
    let t = ((off.0 * along.0 + off.1 * along.1) / length.max(1e-9)).clamp(0.0, 1.0);
    (off.0 - t * along.0).powi(2) + (off.1 - t * along.1).powi(2)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Rect {
    pub low: Point,
    pub high: Point,
}

impl Rect {
    pub fn around((x, y): Point, (width, height): Point) -> Self {
        Self { low: (x - width / 2.0, y - height / 2.0), high: (x + width / 2.0, y + height / 2.0) }
    }

    pub fn holding(points: impl IntoIterator<Item = Point>) -> Self {
        let nothing = Self { low: (f64::MAX, f64::MAX), high: (f64::MIN, f64::MIN) };
        points.into_iter().fold(nothing, |Self { low, high }, (x, y)| Self {
            low: (low.0.min(x), low.1.min(y)),
            high: (high.0.max(x), high.1.max(y)),
        })
    }

    /// A box of that size, which lies in that direction from `point` and is `gap` clear of the
    /// line across that direction.
    pub fn beside(point: Point, degrees: f64, gap: f64, size: Point) -> Self {
        let (x, y) = towards(point, degrees, gap);
        let (sin, cos) = degrees.to_radians().sin_cos();
        // Beside a line that is nearly level it is centred, and otherwise a corner points at it.
        let (across, up) = ((3.0 * cos).clamp(-1.0, 1.0), (3.0 * sin).clamp(-1.0, 1.0));
        let lacking = (cos.abs() * (1.0 - across.abs()) * size.0
            + sin.abs() * (1.0 - up.abs()) * size.1)
            / 2.0;
        Self::around(
            towards((x + across * size.0 / 2.0, y - up * size.1 / 2.0), degrees, lacking),
            size,
        )
    }

    pub fn centre(&self) -> Point {
        ((self.low.0 + self.high.0) / 2.0, (self.low.1 + self.high.1) / 2.0)
    }

    pub fn size(&self) -> Point {
        (self.high.0 - self.low.0, self.high.1 - self.low.1)
    }

    pub fn grown(&self, by: f64) -> Self {
        Self { low: (self.low.0 - by, self.low.1 - by), high: (self.high.0 + by, self.high.1 + by) }
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        self.low.0 <= other.high.0
            && other.low.0 <= self.high.0
            && self.low.1 <= other.high.1
            && other.low.1 <= self.high.1
    }

    pub fn meets_circle(&self, (x, y): Point, radius: f64) -> bool {
        distance((x, y), (x.clamp(self.low.0, self.high.0), y.clamp(self.low.1, self.high.1)))
            < radius
    }

    fn meets_segment(&self, [a, b]: [Point; 2]) -> bool {
        let corners = [self.low, self.high, (self.low.0, self.high.1), (self.high.0, self.low.1)];
        let is_left = corners.map(|corner| turn(a, b, corner) > 0.0);
        self.meets(&Self::holding([a, b])) && is_left.contains(&true) && is_left.contains(&false)
    }
}

/// A curve as a few straight segments, which is near enough to tell what it touches.
#[derive(Clone, Debug)]
pub(super) struct Polyline {
    points: smallvec::SmallVec<[Point; 9]>,
    bounds: Rect,
}

impl Polyline {
    pub fn new(curve: &[Point; 4], segments: u8) -> Self {
        let points: smallvec::SmallVec<_> =
            (0..=segments).map(|at| on_curve(curve, f64::from(at) / f64::from(segments))).collect();
        Self { bounds: Rect::holding(points.iter().copied()), points }
    }

    pub fn ends(&self) -> [Point; 2] {
        [self.points[0], self.points[self.points.len() - 1]]
    }

    fn segments(&self) -> impl Iterator<Item = [Point; 2]> {
        self.points.array_windows().copied()
    }

    pub fn is_near(&self, other: &Self, margin: f64) -> bool {
        self.bounds.grown(margin).meets(&other.bounds)
    }

    pub fn crossings(&self, other: &Self) -> usize {
        let near = self.segments().filter(|&segment| Rect::holding(segment).meets(&other.bounds));
        near.map(|ours| other.segments().filter(|&theirs| cross(ours, theirs)).count()).sum()
    }

    pub fn comes_within(&self, reach: f64, point: Point) -> bool {
        self.bounds.meets(&Rect::around(point, (2.0 * reach, 2.0 * reach)))
            && self.segments().any(|segment| gap_squared(point, segment) < reach * reach)
    }

    pub fn meets(&self, rect: &Rect) -> bool {
        self.bounds.meets(rect) && self.segments().any(|segment| rect.meets_segment(segment))
    }
}
