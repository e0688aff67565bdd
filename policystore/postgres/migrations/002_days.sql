-- +goose Up

-- This keeps puts out, and makes a second server wait here until the first is done.
UPDATE restock_state SET sequence = sequence;

CREATE TABLE restock_commits (
    sequence   bigint PRIMARY KEY,
    changed_at bigint NOT NULL
);
INSERT INTO restock_commits SELECT sequence, changed_at FROM restock_routes;

CREATE TABLE restock_day_revisions (
    fleet      text COLLATE "C" NOT NULL,
    route_id   text COLLATE "C" NOT NULL,
    revision   bigint           NOT NULL,
    expires_at bigint           NOT NULL,
    summary    bytea            NOT NULL,
    route      bytea            NOT NULL,
    policy     bytea            NOT NULL,
    PRIMARY KEY (fleet, route_id, revision)
);
CREATE INDEX restock_day_revisions_expiry ON restock_day_revisions (expires_at);

-- Logical replication updates only tables that have a primary key.
CREATE TABLE restock_journal (
    only_row   boolean PRIMARY KEY DEFAULT true,
    sequence   bigint  NOT NULL,
    changed_at bigint
);
INSERT INTO restock_journal (sequence) VALUES (0);

-- Room on each page lets a row be updated without touching the indexes.
CREATE TABLE restock_days (
    id          bigint PRIMARY KEY,
    fleet       text COLLATE "C" NOT NULL,
    route_id    text COLLATE "C" NOT NULL,
    day_id      text COLLATE "C" NOT NULL,
    date        text COLLATE "C" NOT NULL,
    sequence    bigint           NOT NULL,
    changed_at  bigint           NOT NULL,
    heard_at    bigint,
    erased      boolean          NOT NULL,
    redacted    boolean          NOT NULL,
    ended       boolean          NOT NULL,
    visited     boolean          NOT NULL,
    event_count integer          NOT NULL,
    event_bytes integer          NOT NULL,
    sources     text             NOT NULL,
    folded      bytea
) WITH (fillfactor = 50);
CREATE UNIQUE INDEX restock_days_key ON restock_days (fleet, route_id, day_id);
CREATE INDEX restock_days_route ON restock_days (fleet, route_id, date, day_id);
CREATE INDEX restock_days_fleet ON restock_days (fleet, date, route_id, day_id);
CREATE INDEX restock_days_date ON restock_days (date);

CREATE TABLE restock_events (
    sequence   bigint PRIMARY KEY,
    day        bigint NOT NULL,
    changed_at bigint NOT NULL,
    events     bytea  NOT NULL
);
CREATE INDEX restock_events_day ON restock_events (day);
