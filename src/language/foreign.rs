//! What to write in place of the words and signs that other languages have.

pub const ARITHMETIC: &str = "arithmetic has only `+ - * / ^`, `min`, `max` and `exp`";
const POWER: &str = "a power is written with `^`, and a root as in `x^0.5`";
const CHOICE: &str = "a condition counts as 1 or 0, so write `(c) * a + (!c) * b`";
const QUERY: &str = "a query looks like `P=? [ formula ]`, `P>=0.9 [ formula ]` or `E=? [ expression ]`";

/// Spellings, set apart by blanks, and their hint.
type Table = &'static [(&'static str, &'static str)];

fn find(table: Table, spelling: &str) -> Option<&'static str> {
    table.iter().find(|row| row.0.split(' ').any(|it| it == spelling)).map(|row| row.1)
}

/// For a name or a function that the model does not declare.
pub fn for_name(name: &str) -> Option<&'static str> {
    const NAMES: Table = &[
        ("time now", "the time has no name; for a clock, fill a tank at rate 1"),
        ("pi π", "declare it, as in `let pi = 3.141592653589793`"),
        ("e", "declare it, or write `exp(1)` for Euler's number"),
        ("true false inf infinity", "the constants are `true`, `false` and `inf`"),
        ("sqrt pow", POWER),
        ("abs", "write `max(x, -x)`"),
        ("if", CHOICE),
        ("sin cos tan sinh cosh tanh ln log mod", ARITHMETIC),
    ];
    find(NAMES, &name.to_ascii_lowercase())
}

/// For an operator of one or two tokens.
pub fn for_operator(spelling: &str) -> Option<&'static str> {
    const OPERATORS: Table = &[
        ("mod div", ARITHMETIC),
        ("**", POWER),
        ("//", "comments start with `#`, and `/` divides"),
        ("if then else ?", CHOICE),
        ("P? E? S? <? <=? >? >=?", QUERY),
        ("=?", "a query cannot stand inside a formula or an expression"),
        ("<> <=> =< xor iff", "the comparisons are `< <= = != >= >`, also between conditions"),
        ("AND OR NOT implies ~", "conditions have `&`, `|`, `!` and `=>`"),
        ("X W R", "the operators on time are `U`, `F` and `G`, each with a window such as `[0, 10]`"),
    ];
    find(OPERATORS, spelling)
}

/// For what stands where a query should start.
pub fn for_query(word: &str) -> &'static str {
    const QUERIES: Table = &[
        ("Pmax Pmin", "all choices are left to chance, so write `P`"),
        (
            "R Rmax Rmin",
            "a reward is a mean: write `E=? [ e ]` for its value at a time, or `E=? [ integral(e) ]` up to then",
        ),
    ];
    find(QUERIES, word).unwrap_or(QUERY)
}
