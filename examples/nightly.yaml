# A source that takes a roster file each night at two. `path` may also be a folder that files are dropped in.
kind: csv
path: roster-mended.csv
schedule: { full: "0 2 * * *" }
