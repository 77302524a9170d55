-- definition: the shocks, the days forward and the what-if trades, as JSON.
CREATE TABLE scenarios (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  definition TEXT NOT NULL CHECK (json_valid(definition)),
  deleted_at TEXT
) STRICT;

-- A run refers to no other row: it holds copies of its inputs, so nothing edited or deleted later can reach it.
-- summary is what a list of runs shows; inputs and figures are read only when the run is opened.
CREATE TABLE runs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  created_at TEXT NOT NULL,
  deleted_at TEXT,
  engine_version TEXT NOT NULL,
  summary TEXT NOT NULL CHECK (json_valid(summary)),
  inputs TEXT NOT NULL CHECK (json_valid(inputs)),
  figures TEXT NOT NULL CHECK (json_valid(figures))
) STRICT;

CREATE TRIGGER runs_are_immutable
BEFORE UPDATE OF created_at, engine_version, summary, inputs, figures ON runs
BEGIN
  SELECT RAISE(ABORT, 'a saved run cannot change');
END;
