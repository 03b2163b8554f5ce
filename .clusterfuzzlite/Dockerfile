FROM gcr.io/oss-fuzz-base/base-builder-rust
COPY . $SRC/ccproof
COPY .clusterfuzzlite/build.sh $SRC/
WORKDIR $SRC/ccproof
