#!/bin/sh
# Builds the adapter in the user's cache, and copies the program to the folder $1.
set -eu
here=$(dirname "$0")
# One folder for each version of the sources, so that two copies of ccproof can share the cache.
key=$(cat "$here/manifest.toml" "$here/manifest.lock" "$here/adapter.rs" | cksum | cut -d ' ' -f 1)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/ccproof/cc-data-$key

mkdir -p "$cache"
# Cargo rebuilds whatever has been touched.
place() { cmp -s "$here/$1" "$cache/$2" || cp "$here/$1" "$cache/$2"; }
place manifest.toml Cargo.toml
place manifest.lock Cargo.lock
place adapter.rs adapter.rs

cargo build --quiet --locked --manifest-path "$cache/Cargo.toml" --target-dir "$cache/target"
cp "$cache/target/debug/cc-data-adapter" "$1"
