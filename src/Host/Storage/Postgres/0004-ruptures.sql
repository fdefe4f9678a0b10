-- ../Migrations/0009-ruptures.sql explains this.
ALTER TABLE events ADD COLUMN rupture text;
