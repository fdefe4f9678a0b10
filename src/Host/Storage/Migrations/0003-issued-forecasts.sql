-- Forecasts as they were issued, for the running score. Times are milliseconds since 1970. The scope is as for the models.
CREATE TABLE issued_forecasts (
    region           TEXT NOT NULL,
    scope            TEXT NOT NULL,
    starts           INTEGER NOT NULL,
    ends             INTEGER NOT NULL,
    model_version    INTEGER NOT NULL,
    catalog_revision INTEGER NOT NULL,
    expected         REAL NOT NULL,
    low              INTEGER NOT NULL,
    high             INTEGER NOT NULL,
    PRIMARY KEY (region, scope, starts)
);

CREATE TRIGGER issued_forecasts_never_change BEFORE UPDATE ON issued_forecasts
BEGIN
    SELECT raise(ABORT, 'an issued forecast cannot be changed');
END;
