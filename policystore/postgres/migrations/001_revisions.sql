-- +goose Up

-- The tables are those of the SQLite store. Keys are compared as bytes, so that
-- lists have one order whatever the database's locale.

CREATE TABLE restock_state (
    format   integer NOT NULL PRIMARY KEY,
    sequence bigint  NOT NULL
);
INSERT INTO restock_state VALUES (1, 0);

CREATE TABLE restock_routes (
    fleet       text COLLATE "C" NOT NULL,
    route_id    text COLLATE "C" NOT NULL,
    revision    bigint           NOT NULL,
    deleted     boolean          NOT NULL,
    sequence    bigint           NOT NULL UNIQUE,
    changed_at  bigint           NOT NULL, -- Microseconds since 1970.
    folded_id   text COLLATE "C" NOT NULL,
    folded_name text COLLATE "C" NOT NULL,
    digest      bytea            NOT NULL,
    summary     bytea            NOT NULL,
    PRIMARY KEY (fleet, route_id)
);

CREATE TABLE restock_revisions (
    fleet    text COLLATE "C" NOT NULL,
    route_id text COLLATE "C" NOT NULL,
    revision bigint           NOT NULL,
    summary  bytea            NOT NULL,
    route    bytea            NOT NULL,
    policy   bytea            NOT NULL,
    PRIMARY KEY (fleet, route_id, revision)
);

CREATE TABLE restock_retirements (
    fleet      text COLLATE "C" NOT NULL,
    route_id   text COLLATE "C" NOT NULL,
    revision   bigint           NOT NULL,
    retired_at bigint           NOT NULL,
    PRIMARY KEY (fleet, route_id, revision)
);
CREATE INDEX restock_retirements_time ON restock_retirements (retired_at);
