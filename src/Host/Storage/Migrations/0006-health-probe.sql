-- Written after a failure, to learn whether the store has room and takes writes again.
CREATE TABLE probe (
    filler TEXT NOT NULL
);
