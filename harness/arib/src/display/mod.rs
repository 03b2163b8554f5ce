//! From data groups to the screens of one language.

mod color;
mod interpreter;
mod layout;
mod page;
mod timeline;

pub use interpreter::{Interpreter, Step};
pub use layout::{Geometry, Layout};
pub use page::Page;
pub use timeline::Timeline;
