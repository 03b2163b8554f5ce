#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| ccproof_properties::run("mp4", data));
