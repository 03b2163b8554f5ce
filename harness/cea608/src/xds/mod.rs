//! Extended Data Services (CTA-608-E 8.6, 9).

pub(crate) mod packet;
