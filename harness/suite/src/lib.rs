//! Cases, requirements, sweeps and the judge.
//!
//! Internal to `ccproof`: nothing here is a stable API.

mod case;
mod coverage;
mod describe;
mod facet;
mod fuzz;
mod judge;
mod requirement;
mod selection;
mod sketch;
mod stream;
mod suite;
mod sweeps;

pub use case::{
    Carrier, Case, CaseError, Checkpoint, Choice, Expected, Line, is_case_id, parse_cases,
};
pub use coverage::{Account, Coverage, CoverageEntry, clause_order};
pub use describe::{describe_record, snapshot};
pub use facet::{Facet, Facets};
pub use fuzz::{Draft, Faults, Kinship, Marks, Played, Programme, shrink};
pub use judge::{Colors, Judgement, Mismatch, Observer, ShownLine, judge};
pub use requirement::{Level, Party, Requirement, Requirements, clause_title};
pub use selection::{Selection, Shard, names_exhaustive};
pub use sketch::styles_of;
pub use stream::{SentLine, Stream};
pub use suite::{SourceFile, Suite};
