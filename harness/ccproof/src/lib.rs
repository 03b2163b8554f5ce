//! Conformance harness and fuzzing suite for closed-caption decoders.
