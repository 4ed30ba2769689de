-- One database of a format 2 bank, after 12.50 went from account 1 to account 1001. H2 variables say which:
-- @region, @before (the accounts in the regions before it) and @delta.
create table bank_label (format integer primary key, bank_id varchar(36) not null, region varchar(4) not null,
    loaded boolean not null, last_directory varchar(4096) not null, chart varchar(8) not null, branches integer not null,
    regions integer not null);
create table bank_customer (account_id integer primary key, branch_id integer not null, name varchar(200) not null,
    email varchar(254) not null);
create table branch (id integer primary key, balance numeric(19, 2) not null, filler varchar(100));
create table teller (id integer primary key, branch_id integer not null, balance numeric(19, 2) not null,
    filler varchar(100));
create table account (id integer primary key, branch_id integer not null, balance numeric(19, 2) not null,
    filler varchar(100));
create table history (id uuid primary key, transfer_id uuid, account_id integer not null, teller_id integer not null,
    branch_id integer not null, delta numeric(19, 2) not null, posted_millis bigint not null, filler varchar(50));
create index history_by_transfer on history (transfer_id);

insert into bank_label values (2, '6f1c1d0e-52a7-4c0b-9d55-0a4f3b7e2c11', @region, true, '', 'DEMO', 20, 2);
insert into branch select @before / 100 + x, 100000 + case x when 1 then @delta else 0 end, null
    from system_range(1, 10);
insert into teller select @before / 10 + x, @before / 100 + (x + 9) / 10, 10000 + case x when 1 then @delta else 0 end, null
    from system_range(1, 100);
insert into account select @before + x, @before / 100 + (x + 99) / 100, 1000 + case x when 1 then @delta else 0 end, null
    from system_range(1, 1000);
insert into history values (random_uuid(), '0b9d6c3a-7e41-4f28-8a60-5d2e9c1f7b34', @before + 1, @before / 10 + 1,
    @before / 100 + 1, @delta, 1790000000000, null);
