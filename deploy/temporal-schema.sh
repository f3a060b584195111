#!/bin/sh
# Makes or upgrades Temporal's tables. It runs at each start, and leaves alone what is up to date.
set -eu

upgrade() {
  temporal-sql-tool --database "$1" setup-schema --version 0.0
  temporal-sql-tool --database "$1" update-schema --schema-name "postgresql/v12/$2"
}

upgrade temporal temporal
upgrade temporal_visibility visibility
