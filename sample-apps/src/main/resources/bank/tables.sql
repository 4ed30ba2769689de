-- The four tables of TPC-A, the same in both databases. A filler pads a row to the size that TPC-A asks for.
create table if not exists branch (
    id      integer primary key,
    balance numeric(19, 2) not null,
    filler  varchar(100)
);
create table if not exists teller (
    id        integer primary key,
    branch_id integer not null,
    balance   numeric(19, 2) not null,
    filler    varchar(100)
);
create table if not exists account (
    id        integer primary key,
    branch_id integer not null,
    balance   numeric(19, 2) not null,
    filler    varchar(100)
);
-- No constraint stops a transfer from being entered twice, so that the audit would see it if it were.
-- An entry that is not half of a transfer starts its filler with the reference that the terminal gave it.
create table if not exists history (
    id            uuid primary key,
    transfer_id   uuid,
    account_id    integer not null,
    teller_id     integer not null,
    branch_id     integer not null,
    delta         numeric(19, 2) not null,
    posted_millis bigint not null,
    filler        varchar(50)
);
create index if not exists history_by_transfer on history (transfer_id);
