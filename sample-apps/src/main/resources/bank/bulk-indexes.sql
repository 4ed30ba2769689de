-- What follows a bulk load into the tables of bulk-tables.sql.
set local maintenance_work_mem = '512MB';
alter table branch add primary key (id);
alter table teller add primary key (id);
alter table account add primary key (id) with (fillfactor = 100);
create index history_by_transfer on history (transfer_id) where transfer_id is not null;
analyze branch, teller, account;
