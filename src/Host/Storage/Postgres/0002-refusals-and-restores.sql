-- ../Migrations/0007-refusals-and-restores.sql explains these.
ALTER TABLE outbox ADD COLUMN is_refused bigint NOT NULL DEFAULT 0;
CREATE INDEX outbox_refused ON outbox (delivered_at) WHERE is_refused = 1;

CREATE TABLE restores (restored_at bigint NOT NULL, warning text NOT NULL);
