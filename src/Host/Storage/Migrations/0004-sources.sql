-- Association looks at one source at a time, so that a flood from one does not slow the rest.
DROP INDEX reports_by_time;
CREATE INDEX reports_by_source ON reports (source, time);

-- An event's preferred report is found by its own key, so only the others need an index.
ALTER TABLE reports ADD COLUMN is_secondary INTEGER NOT NULL DEFAULT 0;
UPDATE reports SET is_secondary = 1 WHERE event_id IS NOT NULL AND NOT EXISTS (
    SELECT 1 FROM events WHERE events.id = reports.event_id AND events.source = reports.source AND events.source_id = reports.source_id);
CREATE INDEX secondary_reports ON reports (event_id) WHERE is_secondary = 1;

-- The same rejection again only counts up, so that one bad row in every poll does not push the others out.
CREATE TABLE rejections (
    position INTEGER PRIMARY KEY,
    time     INTEGER NOT NULL,
    source   TEXT NOT NULL,
    place    TEXT NOT NULL,
    reason   TEXT NOT NULL,
    content  TEXT NOT NULL,
    count    INTEGER NOT NULL
);
CREATE INDEX rejections_by_reason ON rejections (reason);

-- Imports of USGS's own files are now marked as such.
INSERT INTO coverage
SELECT 'file/usgs', west, south, east, north, min_magnitude, from_time, to_time FROM coverage
WHERE source = 'file' AND (
    SELECT avg(reports.source = 'usgs') FROM reports WHERE time >= from_time AND time < to_time) > 0.9;
