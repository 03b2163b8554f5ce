#!/bin/bash -eu
# Builds every target into $OUT, with its seeds and its dictionary, as ClusterFuzzLite and OSS-Fuzz
# expect.
cd "$SRC/ccproof"

case ${SANITIZER:-address} in
    address | memory) sanitizer=${SANITIZER:-address} ;;
    *) sanitizer=none ;;
esac
cargo fuzz build --sanitizer "$sanitizer" --codegen-units 16

built=${CARGO_TARGET_DIR:-fuzz/target}/$(rustc --print host-tuple)/release
for target in $(cargo fuzz list); do
    cp "$built/$target" "$OUT/"
    find "fuzz/seeds/$target" fuzz/regressions -type f -path "*/$target/*" |
        zip -q -j -@ - >"$OUT/${target}_seed_corpus.zip"
    if [[ -f fuzz/dictionaries/$target.dict ]]; then
        cp "fuzz/dictionaries/$target.dict" "$OUT/"
    fi
    printf '[libfuzzer]\nmax_len = 8192\n' >"$OUT/$target.options"
done
