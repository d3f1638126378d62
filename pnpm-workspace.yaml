packages:
  - packages/*
onlyBuiltDependencies:
  - better-sqlite3
  - msgpackr-extract
ignoredBuiltDependencies:
  - "@parcel/watcher"
  - esbuild
