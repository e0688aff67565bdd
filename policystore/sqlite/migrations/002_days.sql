-- +goose Up

-- The time of each recent commit, under its last change. A replica that remembers another
-- time for that change knows that the database was restored.
CREATE TABLE restock_commits (
    sequence   INTEGER PRIMARY KEY,
    changed_at INTEGER NOT NULL
) STRICT;
INSERT INTO restock_commits SELECT sequence, changed_at FROM restock_routes;

CREATE TABLE restock_day_revisions (
    fleet      TEXT    NOT NULL,
    route_id   TEXT    NOT NULL,
    revision   INTEGER NOT NULL,
    expires_at INTEGER NOT NULL,
    summary    BLOB    NOT NULL,
    route      BLOB    NOT NULL,
    policy     BLOB    NOT NULL,
    PRIMARY KEY (fleet, route_id, revision)
) STRICT;
CREATE INDEX restock_day_revisions_expiry ON restock_day_revisions (expires_at);

-- One row, with the journal's latest change. Every writer of the journal locks it.
CREATE TABLE restock_journal (
    sequence   INTEGER NOT NULL,
    changed_at INTEGER
) STRICT;
INSERT INTO restock_journal VALUES (0, NULL);

-- Each day's present state. An erased day keeps its row, so that watches can tell of it.
CREATE TABLE restock_days (
    id          INTEGER PRIMARY KEY, -- The sequence of its first change.
    fleet       TEXT    NOT NULL,
    route_id    TEXT    NOT NULL,
    day_id      TEXT    NOT NULL,
    date        TEXT    NOT NULL,
    sequence    INTEGER NOT NULL,
    changed_at  INTEGER NOT NULL,
    heard_at    INTEGER,
    erased      INTEGER NOT NULL,
    redacted    INTEGER NOT NULL,    -- A customer was erased from it.
    ended       INTEGER NOT NULL,
    visited     INTEGER NOT NULL,
    event_count INTEGER NOT NULL,
    event_bytes INTEGER NOT NULL,
    sources     TEXT    NOT NULL,    -- A line for each: its highest sequence, and its name.
    folded      BLOB                 -- An encoded Day, if the latest write had all events at hand.
) STRICT;
CREATE UNIQUE INDEX restock_days_key ON restock_days (fleet, route_id, day_id);
CREATE INDEX restock_days_route ON restock_days (fleet, route_id, date, day_id);
CREATE INDEX restock_days_fleet ON restock_days (fleet, date, route_id, day_id);
CREATE INDEX restock_days_date ON restock_days (date);

-- A row for each change of a day, with the events that it added.
CREATE TABLE restock_events (
    sequence   INTEGER PRIMARY KEY,
    day        INTEGER NOT NULL,
    changed_at INTEGER NOT NULL,
    events     BLOB    NOT NULL -- An encoded RecordEventsRequest with only its events set.
) STRICT;
CREATE INDEX restock_events_day ON restock_events (day);
