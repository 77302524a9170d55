-- A deleted row keeps its place and gains a deleted_at, so that deleting can be undone.

CREATE TABLE portfolios (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  currency TEXT NOT NULL,
  synthetic INTEGER NOT NULL DEFAULT 0,
  deleted_at TEXT
) STRICT;

-- terms: an option or a holding of shares, as JSON.
CREATE TABLE positions (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  portfolio_id INTEGER NOT NULL REFERENCES portfolios (id),
  terms TEXT NOT NULL CHECK (json_valid(terms)),
  deleted_at TEXT
) STRICT;

CREATE INDEX positions_by_portfolio ON positions (portfolio_id);

-- source and market are JSON, so that a model or a kind of source can be added without rewriting old versions.
CREATE TABLE calibrations (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  version INTEGER NOT NULL,
  as_of TEXT NOT NULL,
  asset_count INTEGER NOT NULL,
  created_at TEXT NOT NULL,
  deleted_at TEXT,
  source TEXT NOT NULL CHECK (json_valid(source)),
  market TEXT NOT NULL CHECK (json_valid(market)),
  UNIQUE (name, version)
) STRICT;

CREATE TRIGGER calibrations_are_immutable
BEFORE UPDATE OF name, version, as_of, asset_count, created_at, source, market ON calibrations
BEGIN
  SELECT RAISE(ABORT, 'a saved calibration cannot change');
END;

-- The engine's answers, by a hash of the job. Any of them can be computed again; the oldest are pruned.
CREATE TABLE results (
  id INTEGER PRIMARY KEY,
  job_hash TEXT NOT NULL,
  engine_version TEXT NOT NULL,
  result TEXT NOT NULL,
  UNIQUE (job_hash, engine_version)
) STRICT;

-- One row, written on the first start.
CREATE TABLE settings (
  id INTEGER PRIMARY KEY CHECK (id = 1),
  portfolio_id INTEGER REFERENCES portfolios (id),
  calibration_id INTEGER REFERENCES calibrations (id),
  valuation_date TEXT,
  theme TEXT NOT NULL DEFAULT 'system'
) STRICT;
