-- The monitor's tables, format 1, for PostgreSQL and H2. Times are milliseconds since 1970.

create table if not exists maynard_reply (
    id varchar(40) primary key,
    fingerprint varchar(40) not null,
    conversation varchar(32),
    reply varchar,
    expires bigint not null
);
create index if not exists maynard_reply_expires on maynard_reply (expires);

create table if not exists maynard_conversation (
    id varchar(32) primary key,
    owner_id varchar(40) not null,
    application varchar(64) not null,
    version varchar(64) not null,
    task varchar(64) not null,
    step integer not null,
    place varchar,
    state varchar not null,
    last_place varchar,
    last_answer varchar(40),
    expires bigint not null
);
create index if not exists maynard_conversation_owner on maynard_conversation (owner_id, expires);
create index if not exists maynard_conversation_expires on maynard_conversation (expires);

create table if not exists maynard_audit (
    id varchar(32) primary key,
    at_millis bigint not null,
    event varchar(64) not null,
    user_name varchar(255) not null,
    terminal varchar(64) not null,
    subject varchar(255) not null,
    detail varchar(4000) not null
);

create table if not exists maynard_format (
    name varchar(64) primary key,
    version integer not null
);
insert into maynard_format (name, version) values ('monitor', 1);
