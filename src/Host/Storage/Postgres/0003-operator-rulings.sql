-- ../Migrations/0008-operator-rulings.sql explains these.
ALTER TABLE reports ADD COLUMN ruling text;
ALTER TABLE reports ADD COLUMN is_held bigint NOT NULL DEFAULT 0;
ALTER TABLE reports ADD COLUMN excluded_from bigint;
CREATE INDEX ruled_reports ON reports (time) WHERE ruling IS NOT NULL OR excluded_from IS NOT NULL;

ALTER TABLE outbox ADD COLUMN is_dropped bigint NOT NULL DEFAULT 0;
