-- Times are milliseconds since 1970, UTC. A released script is never edited: a change is a new script.

CREATE TABLE catalog_state (
    revision      INTEGER NOT NULL, -- counts the transactions that changed an event
    last_event_id INTEGER NOT NULL
);
INSERT INTO catalog_state VALUES (0, 0);

CREATE TABLE reports (
    source         TEXT NOT NULL,
    source_id      TEXT NOT NULL,
    time           INTEGER NOT NULL,
    latitude       REAL NOT NULL,
    longitude      REAL NOT NULL,
    depth_km       REAL,
    magnitude      REAL,
    magnitude_type TEXT,
    place          TEXT,
    event_type     TEXT,
    aliases        TEXT NOT NULL,
    updated_at     INTEGER,
    withdrawn      INTEGER NOT NULL,
    event_id       INTEGER,
    PRIMARY KEY (source, source_id)
) WITHOUT ROWID;
CREATE INDEX reports_by_time ON reports (time);

-- Each event repeats its preferred report, so that the catalogue is read without a join.
CREATE TABLE events (
    id             INTEGER PRIMARY KEY,
    source         TEXT NOT NULL,
    source_id      TEXT NOT NULL,
    time           INTEGER NOT NULL,
    latitude       REAL NOT NULL,
    longitude      REAL NOT NULL,
    depth_km       REAL,
    magnitude      REAL,
    magnitude_type TEXT,
    place          TEXT,
    event_type     TEXT,
    aliases        TEXT NOT NULL,
    updated_at     INTEGER,
    report_count   INTEGER NOT NULL
);
CREATE INDEX events_by_time ON events (time, id);

CREATE TABLE coverage (
    source        TEXT NOT NULL,
    west          REAL NOT NULL,
    south         REAL NOT NULL,
    east          REAL NOT NULL,
    north         REAL NOT NULL,
    min_magnitude REAL NOT NULL,
    from_time     INTEGER NOT NULL,
    to_time       INTEGER NOT NULL
);

-- The scope is a digest of a region's outline and the modelled range. A model serves only the scope that it was fitted for.
CREATE TABLE models (
    region    TEXT NOT NULL,
    version   INTEGER NOT NULL,
    scope     TEXT NOT NULL,
    stored_at INTEGER NOT NULL,
    document  TEXT NOT NULL,
    PRIMARY KEY (region, version)
);

CREATE TABLE refit_attempts (
    region        TEXT PRIMARY KEY,
    scope         TEXT NOT NULL,
    time          INTEGER NOT NULL,
    events        INTEGER NOT NULL,
    observed_days REAL NOT NULL,
    refusal       TEXT
);

CREATE TABLE messages (
    position  INTEGER PRIMARY KEY,
    id        TEXT NOT NULL UNIQUE,
    alert_id  TEXT NOT NULL,
    issued_at INTEGER NOT NULL,
    document  TEXT NOT NULL
);

CREATE TABLE alerts (
    id           TEXT PRIMARY KEY,
    is_open      INTEGER NOT NULL,
    message_id   TEXT NOT NULL REFERENCES messages (id),
    zone         TEXT NOT NULL, -- JSON: [[column, row], ...] in tenths of a degree
    easing_since INTEGER
);

CREATE TABLE outbox (
    destination      TEXT NOT NULL,
    message_position INTEGER NOT NULL REFERENCES messages (position),
    failures         INTEGER NOT NULL DEFAULT 0,
    last_error       TEXT,
    delivered_at     INTEGER,
    PRIMARY KEY (destination, message_position)
);
CREATE INDEX outbox_waiting ON outbox (destination, message_position) WHERE delivered_at IS NULL;
