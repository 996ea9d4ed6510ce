//! Points, boxes and curves on the page, in millimetres, with y pointing up.

use std::ops::{Add, Mul, Sub};

/// A curve is stood in for by this many points.
const SAMPLES: usize = 20;

#[derive(Clone, Copy, Debug, Default)]
pub struct PagePoint {
    pub x: f64,
    pub y: f64,
}

impl PagePoint {
    pub fn polar(degrees: f64, length: f64) -> Self {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        Self { x: cosine * length, y: sine * length }
    }

    pub fn length(self) -> f64 {
        self.x.hypot(self.y)
    }

    pub fn degrees(self) -> f64 {
        self.y.atan2(self.x).to_degrees()
    }
}

impl Add for PagePoint {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for PagePoint {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f64> for PagePoint {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct PageBox {
    pub centre: PagePoint,
    /// Half its width and half its height.
    pub reach: PagePoint,
}

impl PageBox {
    /// A box that touches `point` from the direction `degrees`, as TikZ's `auto` places a label.
    pub fn beside(point: PagePoint, degrees: f64, reach: PagePoint) -> Self {
        let direction = PagePoint::polar(degrees, 1.0);
        let side = |component: f64| if component.abs() > 0.05 { component.signum() } else { 0.0 };
        let offset = PagePoint { x: side(direction.x) * reach.x, y: side(direction.y) * reach.y };
        Self { centre: point + offset, reach }
    }

    /// How far a point is from the box; 0 inside it.
    pub fn distance_to(self, point: PagePoint) -> f64 {
        let apart = point - self.centre;
        (apart.x.abs() - self.reach.x).max(0.0).hypot((apart.y.abs() - self.reach.y).max(0.0))
    }

    pub fn overlaps(self, other: Self) -> bool {
        let apart = other.centre - self.centre;
        apart.x.abs() < self.reach.x + other.reach.x && apart.y.abs() < self.reach.y + other.reach.y
    }

    pub fn is_empty(self) -> bool {
        self.reach.x == 0.0
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Circle {
    pub centre: PagePoint,
    pub radius: f64,
}

impl Circle {
    pub fn border(self, degrees: f64) -> PagePoint {
        self.centre + PagePoint::polar(degrees, self.radius)
    }
}

/// A cubic Bézier curve.
#[derive(Clone, Copy, Debug)]
pub struct Curve([PagePoint; 4]);

impl Curve {
    /// What TikZ draws from one circle to another with these `out` and `in` angles.
    pub fn between(from: Circle, leaving: f64, to: Circle, entering: f64, looseness: f64) -> Self {
        let start = from.border(leaving);
        let end = to.border(entering);
        let pull = 0.3915 * looseness * (end - start).length();
        Self([
            start,
            start + PagePoint::polar(leaving, pull),
            end + PagePoint::polar(entering, pull),
            end,
        ])
    }

    pub fn straight(start: PagePoint, end: PagePoint) -> Self {
        let third = (end - start) * (1.0 / 3.0);
        Self([start, start + third, end - third, end])
    }

    pub fn at(self, time: f64) -> PagePoint {
        let [a, b, c, d] = self.0;
        let rest = 1.0 - time;
        a * rest.powi(3)
            + b * (3.0 * rest * rest * time)
            + c * (3.0 * rest * time * time)
            + d * time.powi(3)
    }

    pub fn heading(self, time: f64) -> f64 {
        (self.at(time + 0.001) - self.at(time - 0.001)).degrees()
    }

    pub fn points(self) -> Vec<PagePoint> {
        (0..=SAMPLES).map(|step| self.at(step as f64 / SAMPLES as f64)).collect()
    }
}
