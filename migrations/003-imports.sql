-- One row for each file of positions that was imported. origin is the broker, or else the file's name.
CREATE TABLE imports (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  portfolio_id INTEGER NOT NULL REFERENCES portfolios (id),
  file TEXT NOT NULL,
  origin TEXT NOT NULL,
  imported_at TEXT NOT NULL,
  undone_at TEXT
) STRICT;

-- An import is undone by deleting the positions that it brought and restoring those that it replaced.
ALTER TABLE positions ADD COLUMN account TEXT;
ALTER TABLE positions ADD COLUMN imported_by INTEGER REFERENCES imports (id);
ALTER TABLE positions ADD COLUMN replaced_by INTEGER REFERENCES imports (id);
