-- One name's adjusted closes: dates and closes are JSON arrays of the same length, oldest first.
CREATE TABLE price_series (
  id INTEGER PRIMARY KEY,
  dates TEXT NOT NULL CHECK (json_valid(dates)),
  closes TEXT NOT NULL CHECK (json_valid(closes))
) STRICT;

-- An edited version points to the same series as the version that it came from.
CREATE TABLE calibration_prices (
  calibration_id INTEGER NOT NULL REFERENCES calibrations (id),
  name TEXT NOT NULL,
  series_id INTEGER NOT NULL REFERENCES price_series (id),
  PRIMARY KEY (calibration_id, name)
) STRICT;
