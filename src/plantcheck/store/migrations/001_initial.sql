CREATE SCHEMA _store;

CREATE TABLE _store.meta (format_version INTEGER NOT NULL, views_digest VARCHAR);
INSERT INTO _store.meta VALUES (0, NULL);

-- A scenario is a run with a name. It is never the latest run, nor the run before another.
CREATE TABLE _store.runs (
    run_id INTEGER NOT NULL,
    token VARCHAR NOT NULL,
    scenario VARCHAR,
    previous_run_id INTEGER,
    plant VARCHAR,
    started_at TIMESTAMP NOT NULL,
    finished_at TIMESTAMP NOT NULL,
    local_date DATE NOT NULL,
    version VARCHAR NOT NULL,
    strict BOOLEAN NOT NULL,
    change_threshold DOUBLE NOT NULL,
    settings VARCHAR NOT NULL,
    warnings VARCHAR[] NOT NULL
);

CREATE TABLE _store.counts (run_id INTEGER NOT NULL, kind VARCHAR NOT NULL, status VARCHAR NOT NULL, components BIGINT NOT NULL);

CREATE TABLE _store.files (
    run_id INTEGER NOT NULL,
    source_file VARCHAR NOT NULL,
    table_name VARCHAR NOT NULL,
    sha256 VARCHAR,
    rows_used BIGINT NOT NULL,
    rows_rejected BIGINT NOT NULL,
    rows_skipped BIGINT NOT NULL
);

-- A state is a component with given inputs and results. Runs share the states that did not change.
CREATE TABLE _store.states (
    state_id BIGINT NOT NULL,
    kind VARCHAR NOT NULL USING COMPRESSION dictionary,
    tag VARCHAR USING COMPRESSION fsst,
    area VARCHAR,
    line VARCHAR,
    engineer VARCHAR,
    group_tag VARCHAR,
    status VARCHAR NOT NULL,
    utilization DOUBLE,
    governing_check VARCHAR,
    out_of_range BOOLEAN,
    notes VARCHAR,
    tag_hash UBIGINT NOT NULL,
    fingerprint UBIGINT NOT NULL
);

-- The states that make up a run, and where each stood in that night's files.
CREATE TABLE _store.placements (run_id INTEGER NOT NULL, state_id BIGINT NOT NULL, file_id INTEGER, source_row BIGINT);

-- Results are by far the longest table, so they hold numbers only. A case_id of -1 is no case.
-- Naming each compression saves the search for one.
CREATE TABLE _store.results (
    state_id BIGINT USING COMPRESSION bitpacking,
    check_id SMALLINT USING COMPRESSION rle,
    case_id INTEGER USING COMPRESSION bitpacking,
    demand DOUBLE USING COMPRESSION uncompressed,
    capacity DOUBLE USING COMPRESSION alp
);
CREATE TABLE _store.checks (id INTEGER NOT NULL, check_name VARCHAR NOT NULL, basis VARCHAR NOT NULL, unit VARCHAR NOT NULL);
CREATE TABLE _store.load_cases (id INTEGER NOT NULL, load_case VARCHAR NOT NULL);
CREATE TABLE _store.file_names (id INTEGER NOT NULL, source_file VARCHAR NOT NULL);

CREATE TABLE _store.rejects (
    run_id INTEGER NOT NULL,
    source_file VARCHAR,
    source_row BIGINT,
    table_name VARCHAR,
    tag VARCHAR,
    column_name VARCHAR,
    value VARCHAR,
    reason VARCHAR NOT NULL
);

CREATE TABLE _store.changes (
    run_id INTEGER NOT NULL,
    kind VARCHAR NOT NULL,
    tag VARCHAR,
    change VARCHAR NOT NULL,
    previous_status VARCHAR,
    status VARCHAR,
    previous_utilization DOUBLE,
    utilization DOUBLE,
    cause VARCHAR,
    area VARCHAR,
    line VARCHAR,
    engineer VARCHAR
);

-- Inputs go into tables that are made, and widened, as plants bring their columns:
-- _store.input_<table> by state_id for components and their details, _store.plant_<table> by run_id for the rest.
CREATE TABLE _store.plant_waivers (
    run_id INTEGER NOT NULL,
    kind VARCHAR,
    tag VARCHAR,
    check_name VARCHAR,
    max_utilization DOUBLE,
    reason VARCHAR,
    approver VARCHAR,
    expires DATE,
    _fault VARCHAR
);
