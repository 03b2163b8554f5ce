//! The service layer (6): the blocks in a packet.

pub const MAX_BLOCK: usize = 31;

/// The service number that says a second header byte follows, and the first service to need one.
pub const EXTENDED: u8 = 7;

/// A block's header (Figures 7 and 8).
pub fn header(service: u8, size: u8, extended: bool) -> impl Iterator<Item = u8> {
    let extended = extended || service >= EXTENDED;
    let first = (if extended { EXTENDED } else { service }) << 5 | size;
    std::iter::once(first).chain(extended.then_some(service))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block<'a> {
    pub header: &'a [u8],
    /// None if the header should have a second byte and does not.
    pub service: Option<u8>,
    /// As declared.
    pub size: usize,
    /// Shorter than `size` if the packet ends first.
    pub data: &'a [u8],
}

impl Block<'_> {
    /// Has an extended header, for a service that the standard header can name (6.2.2).
    pub fn is_misaddressed(&self) -> bool {
        self.header.len() == 2 && self.service < Some(EXTENDED)
    }
}

/// Walks a packet's data, up to a header for service 0.
pub struct Blocks<'a> {
    /// What has not been read: at the end, the null header and whatever follows it.
    pub rest: &'a [u8],
}

impl<'a> Iterator for Blocks<'a> {
    type Item = Block<'a>;

    fn next(&mut self) -> Option<Block<'a>> {
        let first = *self.rest.first()?;
        let size = usize::from(first & 0x1F);
        let (service, header_length) = match (first >> 5, self.rest.get(1)) {
            (0, _) => return None,
            (EXTENDED, Some(second)) if size > 0 => (Some(second & 0x3F), 2),
            // Figure 6 gives an empty block no second byte.
            (EXTENDED, _) => (None, 1),
            (standard, _) => (Some(standard), 1),
        };
        let (header, rest) = self.rest.split_at(header_length);
        let (data, rest) = rest.split_at(size.min(rest.len()));
        self.rest = rest;
        Some(Block { header, service, size, data })
    }
}
