-- +goose Up

-- One row. Every writer locks it, and numbers its changes from it.
CREATE TABLE restock_state (
    format   INTEGER NOT NULL,
    sequence INTEGER NOT NULL
) STRICT;
INSERT INTO restock_state VALUES (1, 0);

-- Each route's present state. A deleted route keeps its row, and so its revision.
CREATE TABLE restock_routes (
    fleet       TEXT    NOT NULL,
    route_id    TEXT    NOT NULL,
    revision    INTEGER NOT NULL,
    deleted     INTEGER NOT NULL,
    sequence    INTEGER NOT NULL,
    changed_at  INTEGER NOT NULL, -- Microseconds since 1970.
    folded_id   TEXT    NOT NULL,
    folded_name TEXT    NOT NULL,
    digest      BLOB    NOT NULL,
    summary     BLOB    NOT NULL,
    PRIMARY KEY (fleet, route_id)
) STRICT, WITHOUT ROWID;
CREATE UNIQUE INDEX restock_routes_sequence ON restock_routes (sequence);

CREATE TABLE restock_revisions (
    fleet    TEXT    NOT NULL,
    route_id TEXT    NOT NULL,
    revision INTEGER NOT NULL,
    summary  BLOB    NOT NULL,
    route    BLOB    NOT NULL,
    policy   BLOB    NOT NULL,
    PRIMARY KEY (fleet, route_id, revision)
) STRICT;

-- Apart from the revisions, so that retiring one does not rewrite its policy.
CREATE TABLE restock_retirements (
    fleet      TEXT    NOT NULL,
    route_id   TEXT    NOT NULL,
    revision   INTEGER NOT NULL,
    retired_at INTEGER NOT NULL,
    PRIMARY KEY (fleet, route_id, revision)
) STRICT, WITHOUT ROWID;
CREATE INDEX restock_retirements_time ON restock_retirements (retired_at);
