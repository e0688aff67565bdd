SELECT pg_catalog.set_config('search_path', '', false);
CREATE TABLE public.restock_commits (
    sequence bigint NOT NULL,
    changed_at bigint NOT NULL
);
CREATE TABLE public.restock_day_revisions (
    fleet text NOT NULL COLLATE pg_catalog."C",
    route_id text NOT NULL COLLATE pg_catalog."C",
    revision bigint NOT NULL,
    expires_at bigint NOT NULL,
    summary bytea NOT NULL,
    route bytea NOT NULL,
    policy bytea NOT NULL
);
CREATE TABLE public.restock_days (
    id bigint NOT NULL,
    fleet text NOT NULL COLLATE pg_catalog."C",
    route_id text NOT NULL COLLATE pg_catalog."C",
    day_id text NOT NULL COLLATE pg_catalog."C",
    date text NOT NULL COLLATE pg_catalog."C",
    sequence bigint NOT NULL,
    changed_at bigint NOT NULL,
    heard_at bigint,
    erased boolean NOT NULL,
    redacted boolean NOT NULL,
    ended boolean NOT NULL,
    visited boolean NOT NULL,
    event_count integer NOT NULL,
    event_bytes integer NOT NULL,
    sources text NOT NULL,
    folded bytea
)
WITH (fillfactor='50');
CREATE TABLE public.restock_events (
    sequence bigint NOT NULL,
    day bigint NOT NULL,
    changed_at bigint NOT NULL,
    events bytea NOT NULL
);
CREATE TABLE public.restock_journal (
    only_row boolean DEFAULT true NOT NULL,
    sequence bigint NOT NULL,
    changed_at bigint
);
CREATE TABLE public.restock_retirements (
    fleet text NOT NULL COLLATE pg_catalog."C",
    route_id text NOT NULL COLLATE pg_catalog."C",
    revision bigint NOT NULL,
    retired_at bigint NOT NULL
);
CREATE TABLE public.restock_revisions (
    fleet text NOT NULL COLLATE pg_catalog."C",
    route_id text NOT NULL COLLATE pg_catalog."C",
    revision bigint NOT NULL,
    summary bytea NOT NULL,
    route bytea NOT NULL,
    policy bytea NOT NULL
);
CREATE TABLE public.restock_routes (
    fleet text NOT NULL COLLATE pg_catalog."C",
    route_id text NOT NULL COLLATE pg_catalog."C",
    revision bigint NOT NULL,
    deleted boolean NOT NULL,
    sequence bigint NOT NULL,
    changed_at bigint NOT NULL,
    folded_id text NOT NULL COLLATE pg_catalog."C",
    folded_name text NOT NULL COLLATE pg_catalog."C",
    digest bytea NOT NULL,
    summary bytea NOT NULL
);
CREATE TABLE public.restock_state (
    format integer NOT NULL,
    sequence bigint NOT NULL
);
INSERT INTO public.restock_commits VALUES (1, 1798006187105525);
INSERT INTO public.restock_commits VALUES (2, 1798006187112793);
INSERT INTO public.restock_commits VALUES (3, 1798006187114211);
INSERT INTO public.restock_commits VALUES (4, 1798006187115435);
INSERT INTO public.restock_commits VALUES (5, 1798006187116541);
INSERT INTO public.restock_commits VALUES (6, 1798006187117201);
INSERT INTO public.restock_day_revisions VALUES ('north', 'monday', 1691927090, 7258118400000000, '\x190000000000002c40210000000000004e4029000000000000f03f4a0b546f7572206d6f6e6461795001', '\x0a066d6f6e646179120b546f7572206d6f6e646179290000000000408f404a14210000000000001c404a09090000000000004e40', '\x5253544b01000000330000000a066d6f6e646179120b546f7572206d6f6e646179290000000000408f4030e8073802503c590000000000002c406a030a01310fae2462');
INSERT INTO public.restock_days VALUES (1, 'north', 'monday', '2026-01-05', '2026-01-05', 3, 1798006187122466, 1798006187121771, false, false, true, true, 3, 61, '3 van
', '\x2003320e0a0161120909000000000000f03f320e0a0162120909000000000000004052056465706f747003');
INSERT INTO public.restock_days VALUES (4, 'north', 'monday', '2026-01-12', '2026-01-12', 4, 1798006187123397, 1798006187123397, false, false, false, true, 1, 25, '1 van
', NULL);
INSERT INTO public.restock_events VALUES (1, 1, 1798006187120359, '\x22170a0376616e1001420e0a0161120909000000000000f03f');
INSERT INTO public.restock_events VALUES (2, 1, 1798006187121771, '\x22170a0376616e1002420e0a01621209090000000000000040');
INSERT INTO public.restock_events VALUES (3, 1, 1798006187122466, '\x22090a0376616e10036200');
INSERT INTO public.restock_events VALUES (4, 4, 1798006187123397, '\x22170a0376616e1001420e0a0161120909000000000000f03f');
INSERT INTO public.restock_journal VALUES (true, 4, 1798006187123397);
INSERT INTO public.restock_retirements VALUES ('north', 'monday', 1, 1798006187112793);
INSERT INTO public.restock_retirements VALUES ('north', 'gone', 1, 1798006187117201);
INSERT INTO public.restock_revisions VALUES ('north', 'monday', 1, '\x190000000000002c4021000000000000244029000000000000f03f4a0b546f7572206d6f6e6461795001', '\x0a066d6f6e646179120b546f7572206d6f6e646179290000000000408f404a14210000000000001c404a09090000000000002440', '\x5253544b01000000330000000a066d6f6e646179120b546f7572206d6f6e646179290000000000408f4030e8073802500a590000000000002c406a030a01312cdb798c');
INSERT INTO public.restock_revisions VALUES ('north', 'monday', 2, '\x190000000000002c4021000000000000344029000000000000f03f4a0b546f7572206d6f6e6461795001', '\x0a066d6f6e646179120b546f7572206d6f6e646179290000000000408f404a14210000000000001c404a09090000000000003440', '\x5253544b01000000330000000a066d6f6e646179120b546f7572206d6f6e646179290000000000408f4030e80738025014590000000000002c406a030a0131165c6825');
INSERT INTO public.restock_revisions VALUES ('north', 'Köln 100%', 1, '\x190000000000002c40210000000000003e4029000000000000f03f4a0f546f7572204bc3b66c6e20313030255001', '\x0a0a4bc3b66c6e2031303025120f546f7572204bc3b66c6e2031303025290000000000408f404a14210000000000001c404a09090000000000003e40', '\x5253544b010000003b0000000a0a4bc3b66c6e2031303025120f546f7572204bc3b66c6e2031303025290000000000408f4030e8073802501e590000000000002c406a030a0131079205ff');
INSERT INTO public.restock_revisions VALUES ('north', 'gone', 1, '\x190000000000002c4021000000000000444029000000000000f03f4a09546f757220676f6e655001', '\x0a04676f6e651209546f757220676f6e65290000000000408f404a14210000000000001c404a09090000000000004440', '\x5253544b010000002f0000000a04676f6e651209546f757220676f6e65290000000000408f4030e80738025028590000000000002c406a030a0131fec21200');
INSERT INTO public.restock_revisions VALUES ('south', 'monday', 1, '\x190000000000002c4021000000000000494029000000000000f03f4a0b546f7572206d6f6e6461795001', '\x0a066d6f6e646179120b546f7572206d6f6e646179290000000000408f404a14210000000000001c404a09090000000000004940', '\x5253544b01000000330000000a066d6f6e646179120b546f7572206d6f6e646179290000000000408f4030e80738025032590000000000002c406a030a01317ab6578f');
INSERT INTO public.restock_routes VALUES ('north', 'monday', 2, false, 2, 1798006187112793, 'monday', 'tour monday', '\x5fe412455a72f16fe92da587f2366c170d178a897e42f812020da316541c3208', '\x190000000000002c4021000000000000344029000000000000f03f4a0b546f7572206d6f6e6461795001');
INSERT INTO public.restock_routes VALUES ('north', 'Köln 100%', 1, false, 3, 1798006187114211, 'köln 100%', 'tour köln 100%', '\x1850c70ed5c62099d41c673c1521b763afa4be0381eaf7116f114261e9c986a4', '\x190000000000002c40210000000000003e4029000000000000f03f4a0f546f7572204bc3b66c6e20313030255001');
INSERT INTO public.restock_routes VALUES ('south', 'monday', 1, false, 5, 1798006187116541, 'monday', 'tour monday', '\x72a8bb745d527d4e49c1bbe9b53450bbc3e6f76ae6a61e9cbd9fe5a93d027f53', '\x190000000000002c4021000000000000494029000000000000f03f4a0b546f7572206d6f6e6461795001');
INSERT INTO public.restock_routes VALUES ('north', 'gone', 1, true, 6, 1798006187117201, 'gone', '', '\x2617886de27c1aec5e4013f8aa3bbfa2dd5d799351805c817083c706190a5ed5', '\x190000000000002c4021000000000000444029000000000000f03f4a09546f757220676f6e655001');
INSERT INTO public.restock_state VALUES (2, 6);
ALTER TABLE ONLY public.restock_commits
    ADD CONSTRAINT restock_commits_pkey PRIMARY KEY (sequence);
ALTER TABLE ONLY public.restock_day_revisions
    ADD CONSTRAINT restock_day_revisions_pkey PRIMARY KEY (fleet, route_id, revision);
ALTER TABLE ONLY public.restock_days
    ADD CONSTRAINT restock_days_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.restock_events
    ADD CONSTRAINT restock_events_pkey PRIMARY KEY (sequence);
ALTER TABLE ONLY public.restock_journal
    ADD CONSTRAINT restock_journal_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY public.restock_retirements
    ADD CONSTRAINT restock_retirements_pkey PRIMARY KEY (fleet, route_id, revision);
ALTER TABLE ONLY public.restock_revisions
    ADD CONSTRAINT restock_revisions_pkey PRIMARY KEY (fleet, route_id, revision);
ALTER TABLE ONLY public.restock_routes
    ADD CONSTRAINT restock_routes_pkey PRIMARY KEY (fleet, route_id);
ALTER TABLE ONLY public.restock_routes
    ADD CONSTRAINT restock_routes_sequence_key UNIQUE (sequence);
ALTER TABLE ONLY public.restock_state
    ADD CONSTRAINT restock_state_pkey PRIMARY KEY (format);
CREATE INDEX restock_day_revisions_expiry ON public.restock_day_revisions USING btree (expires_at);
CREATE INDEX restock_days_date ON public.restock_days USING btree (date);
CREATE INDEX restock_days_fleet ON public.restock_days USING btree (fleet, date, route_id, day_id);
CREATE UNIQUE INDEX restock_days_key ON public.restock_days USING btree (fleet, route_id, day_id);
CREATE INDEX restock_days_route ON public.restock_days USING btree (fleet, route_id, date, day_id);
CREATE INDEX restock_events_day ON public.restock_events USING btree (day);
CREATE INDEX restock_retirements_time ON public.restock_retirements USING btree (retired_at);
