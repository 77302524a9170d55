-- One row. changes counts the rows that were changed, so that a window can notice another process's work; stored
-- results do not count. generation counts the times that the whole workspace was replaced.
CREATE TABLE revision (
  id INTEGER PRIMARY KEY CHECK (id = 1),
  generation INTEGER NOT NULL,
  changes INTEGER NOT NULL
) STRICT;

INSERT INTO revision (id, generation, changes) VALUES (1, 0, 0);

CREATE TRIGGER portfolios_added AFTER INSERT ON portfolios BEGIN UPDATE revision SET changes = changes + 1; END;
CREATE TRIGGER portfolios_changed AFTER UPDATE ON portfolios BEGIN UPDATE revision SET changes = changes + 1; END;
CREATE TRIGGER positions_added AFTER INSERT ON positions BEGIN UPDATE revision SET changes = changes + 1; END;
CREATE TRIGGER positions_changed AFTER UPDATE ON positions BEGIN UPDATE revision SET changes = changes + 1; END;
CREATE TRIGGER calibrations_added AFTER INSERT ON calibrations BEGIN UPDATE revision SET changes = changes + 1; END;
CREATE TRIGGER calibrations_changed AFTER UPDATE ON calibrations BEGIN UPDATE revision SET changes = changes + 1; END;
CREATE TRIGGER scenarios_added AFTER INSERT ON scenarios BEGIN UPDATE revision SET changes = changes + 1; END;
CREATE TRIGGER scenarios_changed AFTER UPDATE ON scenarios BEGIN UPDATE revision SET changes = changes + 1; END;
CREATE TRIGGER runs_added AFTER INSERT ON runs BEGIN UPDATE revision SET changes = changes + 1; END;
CREATE TRIGGER runs_changed AFTER UPDATE ON runs BEGIN UPDATE revision SET changes = changes + 1; END;
CREATE TRIGGER settings_added AFTER INSERT ON settings BEGIN UPDATE revision SET changes = changes + 1; END;
CREATE TRIGGER settings_changed AFTER UPDATE ON settings BEGIN UPDATE revision SET changes = changes + 1; END;

-- A run holds a copy of its calibration, but reads the price history through the calibration's id.
CREATE INDEX runs_by_calibration ON runs (inputs ->> '$.calibration.id');

CREATE TRIGGER used_calibrations_stay
BEFORE DELETE ON calibrations
WHEN EXISTS (SELECT 1 FROM runs WHERE inputs ->> '$.calibration.id' = old.id)
BEGIN
  SELECT RAISE(ABORT, 'a calibration that a saved run uses cannot be removed');
END;

CREATE TRIGGER used_histories_stay
BEFORE DELETE ON calibration_prices
WHEN EXISTS (SELECT 1 FROM runs WHERE inputs ->> '$.calibration.id' = old.calibration_id)
BEGIN
  SELECT RAISE(ABORT, 'a price history that a saved run uses cannot be removed');
END;
