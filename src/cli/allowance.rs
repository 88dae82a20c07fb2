//! How much work the terminal may put into step counts and diagnoses that nobody asked for.
//!
//! Each string earns some, and gets both only while the balance is positive. So ordinary strings
//! all get them, and costly ones get them now and then, but never in a poorer form.

/// In the matcher's operations, as are the others.
const OPENING_BALANCE: i64 = 2_000_000;
const PER_STRING: i64 = 20_000;
const PER_BYTE: i64 = 500;
/// With a pattern of more nodes, even one string's count and diagnosis cost many balances.
const LARGE_PATTERN: usize = 5_000;
const DEBT_PER_NODE: i64 = 1_000;

pub(super) struct Allowance {
    balance: i64,
    /// The strings that had to do without.
    pub refusals: u64,
}

impl Allowance {
    /// For a pattern of so many `nodes`. The first of the strings that a person has typed as
    /// arguments is always granted.
    pub(super) fn new(nodes: usize, are_arguments: bool) -> Self {
        let is_in_debt = nodes > LARGE_PATTERN && !are_arguments;
        let balance = if is_in_debt { -DEBT_PER_NODE * nodes as i64 } else { OPENING_BALANCE };
        Self { balance, refusals: 0 }
    }

    /// Whether `string` may have more than its verdict, which took `verdict_work`.
    pub(super) fn grants(&mut self, string: &str, verdict_work: u64) -> bool {
        let earned = PER_STRING + PER_BYTE * string.len() as i64;
        self.balance =
            self.balance.saturating_add(earned).saturating_add_unsigned(verdict_work / 2);
        self.refusals += u64::from(self.balance <= 0);
        self.balance > 0
    }

    pub(super) fn spend(&mut self, work: u64) {
        self.balance = self.balance.saturating_sub_unsigned(work);
    }
}
