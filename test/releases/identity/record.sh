#!/usr/bin/env bash
# Made backup.zip, with `orgline` of release 1.0.0 on the PATH, an empty home, and the tests' ORGLINE_SECRET_KEY.
# Each tenant has a history that today's rules would derive differently.
set -u
backup=$(cd "$(dirname "$0")" && pwd)/backup.zip
cd "$(mktemp -d)"

sync() { # TENANT SOURCE EFFECTIVE ROW...
  printf '%s\n' "id,name,email,manager email,status,hire date,termination date" "${@:4}" > people.csv
  orgline sync people.csv --tenant "$1" --source "$2" --effective "$3"
}
INES="1,Ines Mota,ines@example.com,,Active,2012-05-02,"
OMAR="2,Omar Said,omar@example.com,ines@example.com,Active,2014-09-01,"
SAM="3,Sam Reed,sam@example.com,omar@example.com"
LEFT="$SAM,Terminated,2019-03-04,2024-06-30"

for tenant in by-hand overruled ahead removed contractor head joined; do
  sync $tenant hr 2024-01-01 "$INES" "$OMAR" "$SAM,Active,2019-03-04,"
done
for tenant in by-hand overruled ahead; do
  orgline person set 3 status terminated --tenant $tenant --effective 2024-07-01 --reason "Has left"
done
sync overruled hr 2024-09-01 "$INES" "$OMAR" "$SAM,Leave,2019-03-04,"
sync ahead hr 2071-01-01 "$INES" "$OMAR" "$SAM,Leave,2019-03-04,"

orgline source remove hr --tenant removed --reason "Replaced"
sync removed next 2024-09-01 "$INES" "$OMAR" "$LEFT"

sync contractor hr 2024-08-01 "$INES" "$OMAR" "$LEFT"
sync contractor agency 2024-09-01 "A7,Sam Reed,sam@example.com,ines@example.com,Active,2024-09-01,"

sync head old 2024-02-01 "$INES" "$OMAR"
sync head hr 2024-09-01 "${INES/Active/Terminated}2024-06-30" "${OMAR/ines@example.com/}" "$SAM,Active,2019-03-04,"

sync joined agency 2024-09-01 "T1,Lena Voss,omar@example.com,ines@example.com,Active,2024-09-01,"

orgline backup "$backup"
