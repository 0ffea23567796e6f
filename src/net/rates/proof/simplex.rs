//! Linear programmes that take one constraint after another: a sparse simplex method with Bland's rule.

use std::cell::Cell;
use std::rc::Rc;

use super::number::Number;

/// How many rows and terms one search may touch.
const MOST_WORK: usize = 20_000_000;

/// The variable that is always 1.
pub const UNIT: usize = 0;

/// The work is spent, or 32 digits did not tell a sign.
pub struct GaveUp;

/// The work that is left.
pub struct Work(Cell<usize>);

impl Work {
    pub fn new() -> Self {
        Self(Cell::new(MOST_WORK))
    }

    pub fn spend(&self, amount: usize) -> Result<(), GaveUp> {
        self.0.set(self.0.get().saturating_sub(amount));
        if self.0.get() == 0 { Err(GaveUp) } else { Ok(()) }
    }
}

/// A weighted sum of variables, by rising variable and without terms of 0. As a constraint, it is at least 0.
#[derive(Clone, Default)]
pub struct Form(Rc<Vec<(usize, Number)>>);

impl Form {
    pub fn of(variable: usize) -> Self {
        Self(Rc::new(vec![(variable, Number::ONE)]))
    }

    pub fn constant(value: Number) -> Self {
        Self::of(UNIT).times(value)
    }

    pub fn plus(&self, factor: Number, other: &Self) -> Self {
        let (mut terms, mut own) =
            (Vec::with_capacity(self.0.len() + other.0.len()), self.0.iter().peekable());
        for &(variable, weight) in other.0.iter() {
            terms.extend(std::iter::from_fn(|| own.next_if(|term| term.0 < variable)));
            let sum =
                own.next_if(|term| term.0 == variable).map_or(factor * weight, |it| it.1 + factor * weight);
            if !sum.is_zero() {
                terms.push((variable, sum));
            }
        }
        terms.extend(own);
        Self(Rc::new(terms))
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(-Number::ONE, other)
    }

    pub fn times(&self, factor: Number) -> Self {
        Self::default().plus(factor, self)
    }

    pub fn negated(&self) -> Self {
        self.times(-Number::ONE)
    }

    pub fn at(&self, point: &[Number]) -> Number {
        self.0.iter().fold(Number::ZERO, |sum, &(variable, weight)| sum + weight * point[variable])
    }

    fn weight(&self, variable: usize) -> Number {
        self.0.binary_search_by_key(&variable, |term| term.0).map_or(Number::ZERO, |index| self.0[index].1)
    }

    /// The first variable that raises it.
    fn raiser(&self) -> Option<usize> {
        self.0.iter().find(|term| term.0 != UNIT && term.1.value > 0.0).map(|term| term.0)
    }

    fn checked(self, work: &Work) -> Result<Self, GaveUp> {
        work.spend(4 + self.0.len())?;
        if self.0.iter().all(|term| term.1.value.is_normal()) { Ok(self) } else { Err(GaveUp) }
    }
}

/// A corner of a polyhedron. Each variable, and then each constraint, is a form in those that are 0 there.
#[derive(Clone)]
pub struct Tableau {
    rows: Vec<Form>,
    variables: usize,
}

impl Tableau {
    /// No variable is below 0.
    pub fn new(variables: usize) -> Self {
        Self { rows: (0..variables).map(Form::of).collect(), variables }
    }

    pub fn point(&self) -> Vec<Number> {
        self.rows[..self.variables].iter().map(|row| row.weight(UNIT)).collect()
    }

    /// Adds a constraint, and says whether any point is left.
    pub fn require(&mut self, form: &Form, work: &Work) -> Result<bool, GaveUp> {
        let row = self.rewritten(form, work)?;
        if row.0.iter().all(|term| term.1.value > 0.0) {
            return Ok(true);
        }
        self.rows.push(row);
        work.spend(self.rows.len() / 4)?;
        while let Some(row) = self.rows.iter().position(|row| row.weight(UNIT).value < 0.0) {
            let Some(column) = self.rows[row].raiser() else { return Ok(false) };
            self.pivot(row, column, work)?;
        }
        Ok(true)
    }

    /// Moves to where `form` is greatest, and says whether there is such a point.
    pub fn maximise(&mut self, form: &Form, work: &Work) -> Result<bool, GaveUp> {
        let mut objective = self.rewritten(form, work)?;
        while let Some(column) = objective.raiser() {
            // The row that reaches 0 first, with its height and slope.
            let mut first: Option<(usize, Number, Number)> = None;
            for (index, row) in self.rows.iter().enumerate().filter(|it| it.1.weight(column).value < 0.0) {
                let (height, slope) = (row.weight(UNIT), row.weight(column));
                if first.is_none_or(|first| (height * first.2 - first.1 * slope).value > 0.0) {
                    first = Some((index, height, slope));
                }
            }
            let Some((row, ..)) = first else { return Ok(false) };
            let change = self.pivot(row, column, work)?;
            objective = objective.plus(objective.weight(column), &change).checked(work)?;
        }
        Ok(true)
    }

    fn rewritten(&self, form: &Form, work: &Work) -> Result<Form, GaveUp> {
        let add = |sum: Form, term: &(usize, Number)| sum.plus(term.1, &self.rows[term.0]).checked(work);
        form.0.iter().try_fold(Form::default(), add)
    }

    /// Writes everything in `row` in place of `column`. Gives the form, always 0, that does so.
    fn pivot(&mut self, row: usize, column: usize, work: &Work) -> Result<Form, GaveUp> {
        work.spend(16 + self.rows.len() / 2)?;
        let change = Form::of(row).minus(&self.rows[row]).times(self.rows[row].weight(column).inverse());
        for other in &mut self.rows {
            let weight = other.weight(column);
            if !weight.is_zero() {
                *other = other.plus(weight, &change).checked(work)?;
            }
        }
        Ok(change)
    }
}
