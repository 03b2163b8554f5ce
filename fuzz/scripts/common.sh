# shellcheck shell=bash
# Sourced by the other scripts, which then work in fuzz/.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

all_targets() {
    basename -s .rs fuzz_targets/*.rs
}

host=$(rustc --print host-tuple)
built=${CARGO_TARGET_DIR:-target}

# Builds every target and sets `bin` to their folder. FUZZ_BIN names one that is already built, so
# that the jobs of a matrix can share a build.
build() {
    bin=${FUZZ_BIN:-$built/$host/release}
    if [[ -z ${FUZZ_BIN:-} ]]; then cargo fuzz build --sanitizer none --codegen-units 16; fi
}

# fuzz TARGET CORPUS OPTION...: new inputs go into CORPUS, and failing ones into artifacts/TARGET.
fuzz() {
    local target=$1 corpus=$2 saved=("seeds/$1") dictionary=()
    shift 2
    if [[ -d regressions/$target ]]; then saved+=("regressions/$target"); fi
    if [[ -f dictionaries/$target.dict ]]; then dictionary=("-dict=dictionaries/$target.dict"); fi
    mkdir -p "$corpus" "artifacts/$target"
    "$bin/$target" -max_len=8192 -timeout=30 -entropic_scale_per_exec_time=1 -print_final_stats=1 \
        "-artifact_prefix=artifacts/$target/" "${dictionary[@]}" "$@" "$corpus" "${saved[@]}"
}
