-- A delivery that its destination refuses for good is closed without being made. Its last_error says why.
ALTER TABLE outbox ADD COLUMN is_refused INTEGER NOT NULL DEFAULT 0;
CREATE INDEX outbox_refused ON outbox (delivered_at) WHERE is_refused = 1;

-- Each time that the store was filled from a backup, with what the operators are told of it.
CREATE TABLE restores (
    restored_at INTEGER NOT NULL,
    warning     TEXT NOT NULL
);
