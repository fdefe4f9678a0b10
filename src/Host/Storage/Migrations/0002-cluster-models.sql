-- Versioned like the ETAS models, but counted on their own. The scope is as there.
CREATE TABLE cluster_models (
    region    TEXT NOT NULL,
    version   INTEGER NOT NULL,
    scope     TEXT NOT NULL,
    stored_at INTEGER NOT NULL,
    document  TEXT NOT NULL,
    PRIMARY KEY (region, version)
);
