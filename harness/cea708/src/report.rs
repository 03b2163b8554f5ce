//! Where the findings about one service go.

use ccproof_model::{Channel, Findings, Place, Rule};

pub struct Report<'a> {
    pub at: Place,
    pub service: u8,
    pub out: &'a mut dyn Findings,
}

impl Report<'_> {
    pub fn add(&mut self, rule: &'static Rule, detail: impl Into<String>) {
        self.add_costly(rule, detail, false);
    }

    pub fn add_costly(&mut self, rule: &'static Rule, detail: impl Into<String>, cost_text: bool) {
        let finding = rule.at(self.at, detail).on(Channel::Service(self.service));
        self.out.finding(finding.costing_text(cost_text));
    }
}
