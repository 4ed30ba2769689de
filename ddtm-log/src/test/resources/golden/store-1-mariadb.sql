-- Format 1 of Maynard's log store. Times are milliseconds since 1970, by the database's clock.
create table if not exists maynard_store_member (
  id varchar(36) primary key,
  description varchar(600) not null,
  lease bigint not null,
  presence bigint not null,
  beat bigint not null,
  beat_at bigint not null
) engine = InnoDB character set utf8mb4;
create table if not exists maynard_store_log (
  log_key bigint primary key,
  id varchar(36) not null,
  name varchar(100) not null unique,
  epoch bigint not null,
  holder varchar(36),
  next_pos bigint not null,
  note longblob not null,
  drained_at bigint not null
) engine = InnoDB character set utf8mb4;
create table if not exists maynard_store_record (
  log_key bigint not null,
  pos bigint not null,
  body longblob not null,
  primary key (log_key, pos)
) engine = InnoDB character set utf8mb4;
create table if not exists maynard_store_register (
  name varchar(100) primary key,
  version bigint not null,
  body longblob not null
) engine = InnoDB character set utf8mb4;
create table if not exists maynard_store_format (
  version integer primary key
) engine = InnoDB character set utf8mb4;
insert ignore into maynard_store_format values (1);
insert into maynard_store_member values ('00000000-0000-0003-0000-000000000004', 'node-1', 10000, 7, 12, 1894017600000);
insert into maynard_store_log values (3, '00000000-0000-0001-0000-000000000002', 'a', 3, '00000000-0000-0003-0000-000000000004', 9, x'6e6f7465', 0);
insert into maynard_store_record values (3, 5, x'0f349fce6b657074');
insert into maynard_store_record values (3, 6, x'310221ec72656c6561736564');
insert into maynard_store_record values (3, -9223372023969873918, x'eeab0fa000000000000000040000000000000006');
insert into maynard_store_register values ('members', 2, x'76616c7565');
