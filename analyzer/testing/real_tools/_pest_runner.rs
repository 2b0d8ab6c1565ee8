//! Runs pest's own optimised rules on pest's own parser state, as the code that it generates does.
//! Reads lines of `G hex` (a grammar) and `I hex` (an input for its rule `r0`), and answers each with a line.
use pest::iterators::Pairs;
use pest::{Atomicity, ParseResult, ParserState};
use pest_meta::ast::RuleType;
use pest_meta::optimizer::{OptimizedExpr as Expr, OptimizedRule};
use std::cell::Cell;
use std::io::BufRead;

type State<'a> = Box<ParserState<'a, &'a str>>;

const MOST_STEPS: u32 = 20_000;

struct Runner {
    rules: Vec<OptimizedRule>,
    steps: Cell<u32>,
    /// The calls and the rounds of repeats that are under way. Only a loop has many.
    depth: Cell<u32>,
}

impl Runner {
    fn find(&self, name: &str) -> Option<&OptimizedRule> {
        self.rules.iter().find(|rule| rule.name == name)
    }

    fn call<'a>(&'a self, name: &str, s: State<'a>) -> ParseResult<State<'a>> {
        let rule = match self.find(name) {
            Some(rule) => rule,
            None => return built_in(name, s),
        };
        let body = |s: State<'a>| match name {
            "WHITESPACE" | "COMMENT" => s.atomic(Atomicity::Atomic, |s| self.run(&rule.expr, s)),
            _ => self.run(&rule.expr, s),
        };
        match rule.ty {
            RuleType::Silent => body(s),
            RuleType::Normal => s.rule(&rule.name, body),
            RuleType::Atomic => s.rule(&rule.name, |s| s.atomic(Atomicity::Atomic, body)),
            RuleType::CompoundAtomic => s.atomic(Atomicity::CompoundAtomic, |s| s.rule(&rule.name, body)),
            RuleType::NonAtomic => s.atomic(Atomicity::NonAtomic, |s| s.rule(&rule.name, body)),
        }
    }

    fn skip<'a>(&'a self, s: State<'a>) -> ParseResult<State<'a>> {
        if s.atomicity() != Atomicity::NonAtomic {
            return Ok(s);
        }
        let one = |name, s| if self.find(name).is_some() { self.call(name, s) } else { Err(s) };
        let blanks = |s: State<'a>| s.repeat(|s| one("WHITESPACE", s));
        blanks(s)?.repeat(|s| s.sequence(|s| one("COMMENT", s).and_then(blanks)))
    }

    fn run<'a>(&'a self, expr: &'a Expr, s: State<'a>) -> ParseResult<State<'a>> {
        let depth = self.depth.get();
        self.steps.set(self.steps.get() + 1);
        self.depth.set(depth + 1);
        assert!(self.steps.get() < MOST_STEPS && depth < 1_000);
        let result = self.step(expr, s);
        self.depth.set(depth);
        result
    }

    fn round<'a>(&'a self, expr: &'a Expr, s: State<'a>) -> ParseResult<State<'a>> {
        self.depth.set(self.depth.get() + 1);
        s.sequence(|s| self.run(expr, self.skip(s)?))
    }

    fn step<'a>(&'a self, expr: &'a Expr, s: State<'a>) -> ParseResult<State<'a>> {
        match expr {
            Expr::Str(text) => s.match_string(text),
            Expr::Insens(text) => s.match_insensitive(text),
            Expr::Range(low, high) => s.match_range(low.chars().next().unwrap()..high.chars().next().unwrap()),
            Expr::Ident(name) => self.call(name, s),
            Expr::PeekSlice(from, to) => s.stack_match_peek_slice(*from, *to, pest::MatchDir::BottomToTop),
            Expr::PosPred(e) => s.lookahead(true, |s| self.run(e, s)),
            Expr::NegPred(e) => s.lookahead(false, |s| self.run(e, s)),
            Expr::Seq(a, b) => s.sequence(|s| self.run(b, self.skip(self.run(a, s)?)?)),
            Expr::Choice(a, b) => self.run(a, s).or_else(|s| self.run(b, s)),
            Expr::Opt(e) => s.optional(|s| self.run(e, s)),
            Expr::Rep(e) => {
                s.sequence(|s| s.optional(|s| self.run(e, s)?.repeat(|s| self.round(e, s))))
            }
            Expr::Skip(ends) => s.skip_until(&ends.iter().map(String::as_str).collect::<Vec<_>>()),
            Expr::Push(e) => s.stack_push(|s| self.run(e, s)),
            Expr::RestoreOnErr(e) => s.restore_on_err(|s| self.run(e, s)),
        }
    }
}

fn built_in<'a>(name: &str, s: State<'a>) -> ParseResult<State<'a>> {
    match name {
        "ANY" => s.skip(1),
        "SOI" => s.start_of_input(),
        "EOI" => s.end_of_input(),
        "PEEK_ALL" => s.stack_match_peek(),
        "POP_ALL" => s.stack_match_pop(),
        "DROP" => s.stack_drop(),
        "ASCII_DIGIT" => s.match_char_by(|c| c.is_ascii_digit()),
        "ASCII_ALPHA" => s.match_char_by(|c| c.is_ascii_alphabetic()),
        "ASCII_HEX_DIGIT" => s.match_char_by(|c| c.is_ascii_hexdigit()),
        "NEWLINE" => s.match_string("\n").or_else(|s| s.match_string("\r\n")).or_else(|s| s.match_string("\r")),
        _ => s.match_char_by(pest::unicode::by_name(name).unwrap()),
    }
}

fn shape(pairs: Pairs<&str>) -> String {
    pairs.map(|pair| format!("{}({})", pair.as_rule(), shape(pair.clone().into_inner()))).collect()
}

fn serve() {
    let mut runner = Runner { rules: vec![], steps: Cell::new(0), depth: Cell::new(0) };
    for line in std::io::stdin().lock().lines().map(Result::unwrap) {
        let bytes = (2..line.len()).step_by(2).map(|at| u8::from_str_radix(&line[at..at + 2], 16).unwrap());
        let text = String::from_utf8(bytes.collect()).unwrap();
        if line.starts_with('G') {
            let result = pest_meta::parse_and_optimize(&text);
            println!("{}", result.as_ref().err().map_or(String::new(), |errors| format!("{:?}", errors)));
            runner.rules = result.map_or(vec![], |(_, rules)| rules);
            continue;
        }
        runner.steps.set(0);
        runner.depth.set(0);
        let parse = || pest::state(&text, |s| runner.call("r0", s)?.end_of_input()).map_or("-".to_owned(), shape);
        let answer = std::panic::catch_unwind(std::panic::AssertUnwindSafe(parse));
        println!("{}", answer.unwrap_or((if runner.steps.get() < MOST_STEPS { "loops" } else { "slow" }).to_owned()));
    }
}

fn main() {
    std::panic::set_hook(Box::new(|_| {}));
    std::thread::Builder::new().stack_size(1 << 28).spawn(serve).unwrap().join().unwrap();
}
