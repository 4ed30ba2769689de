-- The monitor's tables, format 1, for MariaDB and MySQL. Times are milliseconds since 1970.

create table if not exists maynard_reply (
    id varchar(40) primary key,
    fingerprint varchar(40) not null,
    conversation varchar(32),
    reply mediumtext,
    expires bigint not null,
    index maynard_reply_expires (expires)
) engine = InnoDB default charset = ascii;

create table if not exists maynard_conversation (
    id varchar(32) primary key,
    owner_id varchar(40) not null,
    application varchar(64) not null,
    version varchar(64) not null,
    task varchar(64) not null,
    step integer not null,
    place text,
    state mediumtext not null,
    last_place text,
    last_answer varchar(40),
    expires bigint not null,
    index maynard_conversation_owner (owner_id, expires),
    index maynard_conversation_expires (expires)
) engine = InnoDB default charset = ascii;

create table if not exists maynard_audit (
    id varchar(32) primary key,
    at_millis bigint not null,
    event varchar(64) not null,
    user_name varchar(255) not null,
    terminal varchar(64) not null,
    subject varchar(255) not null,
    detail varchar(4000) not null
) engine = InnoDB default charset = utf8mb4;

create table if not exists maynard_format (
    name varchar(64) primary key,
    version integer not null
) engine = InnoDB default charset = ascii;
insert into maynard_format (name, version) values ('monitor', 1);
