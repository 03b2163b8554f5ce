//! From data groups to the screens of one language.

mod color;
mod interpreter;
mod layout;
mod page;
mod timeline;

pub use color::{color, nearest_of_16};
pub use interpreter::{Interpreter, Step};
pub use layout::{Geometry, Layout};
pub use page::{Page, Placed};
pub use timeline::Timeline;
