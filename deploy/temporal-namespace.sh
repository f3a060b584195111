#!/bin/sh
# Makes the namespace if it is not there. A server opens its port a little before it answers.
set -eu

for _ in $(seq 60); do
  if temporal operator namespace describe --namespace "$TEMPORAL_NAMESPACE" >/dev/null 2>&1; then
    exit 0
  fi
  temporal operator namespace create --namespace "$TEMPORAL_NAMESPACE" --retention 72h || sleep 2
done

echo "The namespace $TEMPORAL_NAMESPACE could not be made. See the log of the service temporal." >&2
exit 1
