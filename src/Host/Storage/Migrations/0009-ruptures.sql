-- The rupture that an operator has outlined, as JSON.
ALTER TABLE events ADD COLUMN rupture TEXT;
