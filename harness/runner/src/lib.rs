//! Decoders under test: their files, their processes and limits, and their results.
//!
//! Internal to `ccproof`: nothing here is a stable API.

mod campaign;
mod decoder_file;
mod delivery;
mod external;
mod in_process;
mod known;
mod process;
mod protocol;
mod results;
mod run;
mod shown;
mod subject;
mod trial;

pub use campaign::{Campaign, Cause, Progress};
pub use decoder_file::{DecoderFile, parse_channels};
pub use delivery::Delivery;
pub use external::{External, Traffic};
pub use in_process::{InProcess, catch_panic, reference};
pub use known::{Known, Surprise};
pub use process::{catch_interrupts, interrupted};
pub use protocol::{Closing, Request, requests};
pub use results::{Blocker, CaseResult, DecoderInfo, Results, ShardInfo, Verdict};
pub use run::{RunError, RunOptions, run};
pub use subject::{AribInput, Profile, Session, Subject, Trouble};
pub use trial::{Trial, try_case};
