-- What operators have decided about a report, as JSON.
ALTER TABLE reports ADD COLUMN ruling TEXT;

-- A report with an implausible magnitude waits for a second source or an operator.
ALTER TABLE reports ADD COLUMN is_held INTEGER NOT NULL DEFAULT 0;

-- The event that ended with this report, or for which it is held. An operator restores the report by that id.
ALTER TABLE reports ADD COLUMN excluded_from INTEGER;
CREATE INDEX ruled_reports ON reports (time) WHERE ruling IS NOT NULL OR excluded_from IS NOT NULL;

-- A delivery that an operator has dropped is closed without being made.
ALTER TABLE outbox ADD COLUMN is_dropped INTEGER NOT NULL DEFAULT 0;
