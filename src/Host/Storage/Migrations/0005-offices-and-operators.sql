-- Notices and the monitor's own messages join those of alerts. For them, alert_id holds the subject that they share.
ALTER TABLE messages ADD COLUMN type TEXT NOT NULL DEFAULT 'alert';
CREATE INDEX messages_by_thread ON messages (alert_id, position);
CREATE INDEX messages_by_type ON messages (type, issued_at);

-- A delivery that a later message made needless is closed without being made.
ALTER TABLE outbox ADD COLUMN superseded_by TEXT;
ALTER TABLE outbox ADD COLUMN recipient TEXT NOT NULL DEFAULT 'public';
CREATE INDEX outbox_by_message ON outbox (message_position);

-- Why each message was sent to, or held from, each recipient that it concerns.
CREATE TABLE routings (
    message_position INTEGER NOT NULL REFERENCES messages (position),
    recipient        TEXT NOT NULL,
    outcome          TEXT NOT NULL,
    reason           TEXT NOT NULL,
    PRIMARY KEY (message_position, recipient)
) WITHOUT ROWID;
INSERT INTO routings SELECT position, 'public', 'sent', 'everything goes there' FROM messages;

-- What operators did. Rows are only added.
CREATE TABLE actions (
    id       INTEGER PRIMARY KEY,
    kind     TEXT NOT NULL,
    alert_id TEXT,
    until    INTEGER,
    document TEXT NOT NULL
);
CREATE INDEX actions_by_alert ON actions (alert_id);
