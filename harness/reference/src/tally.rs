//! Findings with their repeats grouped, in bounded memory.

use ccproof_model::{Finding, Findings, Place, Severity};

/// How many findings of a group are kept whole.
const EXAMPLES: usize = 3;

/// The rules whose findings each name something that a conversion's target cannot hold.
const LOSSES: [&str; 6] = [
    "carrier.cannot-hold",
    "subtitle.cannot-hold",
    "608.author-character",
    "608.author-style",
    "708.character-unavailable",
    "708.style-unavailable",
];

/// Room for every kind of loss that a subtitle format has.
const MAX_LOSSES: usize = 20;

/// The findings of one rule on one channel.
#[derive(Clone, Debug)]
pub struct Group {
    /// The first few; never empty.
    pub examples: Vec<Finding>,
    /// If the rule names losses, the first few details that differ from the first finding's.
    pub other_losses: Vec<String>,
    pub count: u64,
    pub last: Place,
    /// One of them cost caption text that a lenient decoder keeps.
    pub cost_text: bool,
}

impl Group {
    pub fn first(&self) -> &Finding {
        &self.examples[0]
    }
}

impl From<Finding> for Group {
    fn from(finding: Finding) -> Self {
        Self {
            count: 1,
            last: finding.at,
            cost_text: finding.cost_text,
            other_losses: Vec::new(),
            examples: vec![finding],
        }
    }
}

/// Groups, in the order in which each was first met.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub groups: Vec<Group>,
}

impl Tally {
    pub fn count(&self, severity: Severity) -> u64 {
        let groups = self.groups.iter().filter(|group| group.first().rule.severity == severity);
        groups.map(|group| group.count).sum()
    }
}

impl Findings for Tally {
    fn finding(&mut self, finding: Finding) {
        let key = (finding.channel, finding.rule.id);
        let same = |group: &&mut Group| (group.first().channel, group.first().rule.id) == key;
        let Some(group) = self.groups.iter_mut().find(same) else {
            return self.groups.push(finding.into());
        };
        group.count += 1;
        group.last = finding.at;
        group.cost_text |= finding.cost_text;
        if LOSSES.contains(&finding.rule.id)
            && group.other_losses.len() < MAX_LOSSES
            && finding.detail != group.first().detail
            && !group.other_losses.contains(&finding.detail)
        {
            group.other_losses.push(finding.detail.clone());
        }
        if group.examples.len() < EXAMPLES {
            group.examples.push(finding);
        }
    }
}
