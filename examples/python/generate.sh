#!/bin/sh
# Writes the stubs into the folder that is given.
set -eu
mkdir -p "$1"
stubs=$(cd "$1" && pwd)
cd "$(dirname "$0")"
protoc -I ../../proto -I . --python_out="$stubs" --grpc_python_out="$stubs" \
  --plugin=protoc-gen-grpc_python="$(command -v grpc_python_plugin)" \
  ../../proto/pinlist/v1/*.proto error_details.proto
