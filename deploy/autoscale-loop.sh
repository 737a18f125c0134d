#!/bin/sh
# Every POLL_SECONDS, or once a minute, runs a command with a pool's count as its last argument:
#   autoscale-loop.sh http://localhost:8080/v1/pools/web/recommendation COMMAND [ARGUMENT...]
url=${1:?give the URL of the recommendation, then a command}
shift

while :; do
  # On any failure the fleet is left as it is.
  if reply=$(curl -sS --fail-with-body -m 5 -H "Authorization: Bearer ${RIGHTSIZE_TOKEN:-}" "$url") &&
    servers=$(printf %s "$reply" | jq -e .servers); then
    "$@" "$servers"
  else
    printf '%s\n' "$reply" >&2
  fi
  sleep "${POLL_SECONDS:-60}"
done
