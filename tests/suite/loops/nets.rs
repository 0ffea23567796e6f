//! Small seeded nets in which every tank is at a bound.

#[derive(Clone, Copy, PartialEq)]
pub enum Tank {
    Empty,
    Full,
    Junction,
}

#[derive(Clone, Copy)]
pub struct Arc {
    pub tank: usize,
    pub weight: i64,
    pub priority: i64,
    pub share: i64,
}

#[derive(Clone)]
pub struct Flow {
    /// An overflow has none.
    pub rate: Option<i64>,
    pub inputs: Vec<Arc>,
    pub outputs: Vec<Arc>,
}

#[derive(Clone)]
pub struct Net {
    pub tanks: Vec<Tank>,
    pub flows: Vec<Flow>,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Overflows {
    None,
    /// They form no ring, and each has a priority of its own at its target. So the rules are linear.
    Ranked,
    /// They form no ring.
    Sharing,
    Ring,
}

struct Dice(u64);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    fn arc(&mut self, tank: usize) -> Arc {
        let (weight, priority) = (self.pick(&[1, 1, 1, 1, 2, 3]), self.pick(&[0, 0, 0, 2]));
        Arc { tank, weight, priority, share: self.pick(&[1, 1, 1, 2, 3]) }
    }

    fn arcs(&mut self, tanks: usize) -> Vec<Arc> {
        let (first, count) = (self.below(tanks), self.pick(&[0, 0, 1, 1, 1, 1, 1, 2]));
        (first..first + count).map(|tank| self.arc(tank % tanks)).collect()
    }
}

impl Net {
    pub fn generated(seed: u64, overflows: Overflows) -> Self {
        let mut dice = Dice(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let count = 2 + dice.below(3);
        let kinds = [Tank::Empty, Tank::Full, Tank::Junction];
        let mut tanks: Vec<Tank> = (0..count).map(|_| dice.pick(&kinds)).collect();
        let mut flows = Vec::new();
        let mut overflow = |dice: &mut Dice, source: usize, target: usize| {
            tanks[source] = dice.pick(&kinds[1..]);
            let mut outputs: Vec<Arc> = (target < count).then(|| dice.arc(target)).into_iter().collect();
            if overflows == Overflows::Ranked {
                outputs
                    .iter_mut()
                    .for_each(|arc| arc.priority = dice.pick(&[-3, 3]) + 2 * flows.len() as i64);
            }
            flows.push(Flow { rate: None, inputs: vec![dice.arc(source)], outputs });
        };
        if overflows == Overflows::Ring {
            let length = 2 + dice.below(count - 1);
            (0..length).for_each(|tank| overflow(&mut dice, tank, (tank + 1) % length));
            for _ in 0..dice.below(3) {
                let (source, target) = (dice.below(length), dice.below(count + 1));
                overflow(&mut dice, source, target);
            }
        } else if overflows != Overflows::None {
            for _ in 0..1 + dice.below(2) {
                let source = dice.below(count);
                let target = source + 1 + dice.below(count - source);
                overflow(&mut dice, source, target);
            }
        }
        let total = if overflows == Overflows::Ring { flows.len() + 2 } else { 4 } + dice.below(3);
        while flows.len() < total {
            let (inputs, outputs) = (dice.arcs(count), dice.arcs(count));
            if inputs.len() + outputs.len() > 0 {
                flows.push(Flow { rate: Some(1 + dice.below(6) as i64), inputs, outputs });
            }
        }
        Self { tanks, flows }
    }

    /// One declaration a line. The flows are called `f0`, `f1` and so on.
    pub fn lines(&self) -> Vec<String> {
        let tanks = self.tanks.iter().enumerate().map(|(index, tank)| match tank {
            Tank::Empty => format!("tank t{index}"),
            Tank::Full => format!("tank t{index} = 1 {{ capacity 1 }}"),
            Tank::Junction => format!("tank t{index} {{ capacity 0 }}"),
        });
        let arc =
            |it: &Arc| format!("{}*t{}[priority {}, share {}]", it.weight, it.tank, it.priority, it.share);
        let side = |arcs: &[Arc]| arcs.iter().map(arc).collect::<Vec<_>>().join(" + ");
        let flows = self.flows.iter().enumerate().map(|(index, flow)| {
            let head = format!("f{index}: {} -> {}", side(&flow.inputs), side(&flow.outputs));
            flow.rate.map_or(format!("overflow {head}"), |rate| format!("flow {head} {{ rate {rate} }}"))
        });
        tanks.chain(flows).collect()
    }

    /// What a unit of each flow adds to a tank.
    pub fn gains(&self, tank: usize) -> Vec<i64> {
        let weight = |arcs: &[Arc]| arcs.iter().filter(|it| it.tank == tank).map(|it| it.weight).sum::<i64>();
        self.flows.iter().map(|flow| weight(&flow.outputs) - weight(&flow.inputs)).collect()
    }
}
