-- The tables of tables.sql, for a bulk load into PostgreSQL: their indexes come afterwards. The room left in each page
-- lets an update stay in its page, and so leave the index alone. Tellers and branches change most, and get most.
create table branch (
    id integer not null, balance numeric(19, 2) not null, filler varchar(100)
) with (fillfactor = 25);
create table teller (
    id integer not null, branch_id integer not null, balance numeric(19, 2) not null, filler varchar(100)
) with (fillfactor = 50);
create table account (
    id integer not null, branch_id integer not null, balance numeric(19, 2) not null, filler varchar(100)
) with (fillfactor = 95);
-- TPC-A's history is only ever appended to, so it has no key.
create table history (
    id uuid not null, transfer_id uuid, account_id integer not null, teller_id integer not null,
    branch_id integer not null, delta numeric(19, 2) not null, posted_millis bigint not null, filler varchar(50)
);
