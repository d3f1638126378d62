#!/bin/sh
# Builds one index from a large JSON Lines file: a shard for each block of the file, then one merge.
# Usage: build.sh INPUT.jsonl OUT [BLOCK_SIZE]
set -eu

input=${1:?Give a JSON Lines file.}
out=${2:?Give a folder for the index.}
block=${3:-64M}

BUILD_SHARD=$(dirname "$0")/build-shard.js
SHARDS=$(mktemp -d)
export BUILD_SHARD SHARDS
trap 'rm -rf "$SHARDS"' EXIT

# {#} is the number of the block. Padded, it keeps the shards in the order of the file, so that
# where an id occurs twice the later line wins, as it would in one import.
parallel --pipepart --arg-file "$input" --block "$block" --halt now,fail=1 \
  'node "$BUILD_SHARD" "$SHARDS/$(printf %06d {#})"'

set -- "$SHARDS"/*
echo "Built $# shards."
limn merge "$out" "$@"
